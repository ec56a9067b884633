using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Exports;
using ScadaStream.Formats.Farm;

namespace ScadaStream.Formats.Tests.Exports;

public sealed class SideFileTests
{
    [Theory]
    [InlineData("\uFEFFTurbine_ID;Component;Timestamp;Remarks\r\nT1;GEARBOX;2020-05-01T08:00:00+02:00;Pump, damaged\r\n;;;\r\n")]
    [InlineData("Log\nremarks,TIME,turbine,component\n\"Pump, damaged\",2020-05-01 06:00,T1,GEARBOX")]
    [InlineData("Turbine;Date;Time;Component;Comment\nT1;1 May 2020;6:00;GEARBOX;\"Pump,\ndamaged\"")]
    public void Logbook_gives_its_entries(string text) =>
        Assert.Equal([new("T1", "GEARBOX", new(2020, 5, 1, 6, 0, 0, TimeSpan.Zero), "Pump, damaged")], Logbook(text));

    [Theory]
    [InlineData("turbine,time,power\n", "is not a logbook")]
    [InlineData("turbine,component,time\nT1,GEARBOX,2020-05-01T06:00Z\nT1,GEARBOX,soon", "log.csv:3")]
    public void Logbook_that_cannot_be_read_whole_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UnusableInputException>(() => Logbook(text)).Message);

    [Fact]
    public void Weather_adds_to_a_turbines_own_readings_and_replaces_none()
    {
        using var folder = new ScratchFolder();
        var mast = folder.Write("mast.csv", "time,wind_speed,ambient_temperature,ambient_pressure\n2020-05-01T06:00Z,1,2,1007");

        var reading = Reading.Of(
            options => options with { Weather = [mast] },
            "turbine,time,wind_speed,ambient_temperature\nT1,2020-05-01T06:00Z,9,20\nT1,2020-05-01T06:10Z,8,21");

        Assert.Equal([9, 8], reading.Values("wind_speed"));
        Assert.Equal([20, 21], reading.Values("ambient_temperature"));
        Assert.Equal([1007, double.NaN], reading.Values("ambient_pressure"));
        Assert.Contains("a reading for 1 of the 2 rows", reading.Notes);
    }

    private static IReadOnlyList<LoggedFailure> Logbook(string text)
    {
        using var folder = new ScratchFolder();
        return FailureLog.Read([folder.Write("log.csv", text)], new(FarmFile.Default, Reading.Now, _ => { }));
    }
}
