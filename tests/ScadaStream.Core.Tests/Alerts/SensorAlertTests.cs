using ScadaStream.Core.Alerts;
using ScadaStream.Core.Records;
using static ScadaStream.TestKit.SampleRecords;

namespace ScadaStream.Core.Tests.Alerts;

public sealed class SensorAlertTests
{
    private static readonly ScadaRecord[] Records = Healthy("T1", 9 * PerDay);

    [Theory]
    [InlineData(Signals.GearboxOil, 999, "cannot report")]
    [InlineData(Signals.GearboxOil, -999, "cannot report")]
    [InlineData(Signals.GearboxOil, 3.4e38, "cannot report")]
    [InlineData(Signals.GeneratorStator, 205, "cannot report")]
    [InlineData(Signals.GeneratorStator, 150, "jumped")]
    [InlineData(Signals.GeneratorStator, 0, "jumped")]
    [InlineData(Signals.GearboxOil, 55.5, "frozen")]
    [InlineData(Signals.GearboxOil, 55, "frozen")]
    [InlineData(Signals.GearboxOil, double.NaN, "missing")]
    [InlineData(Signals.AmbientTemperature, -999, "cannot report")]
    [InlineData(Signals.WindSpeed, 999, "cannot report")]
    [InlineData(Signals.WindSpeed, 9.1, "frozen")]
    [InlineData(Signals.Power, -999, "cannot report")]
    [InlineData(Signals.Power, 999, "frozen")]
    [InlineData(Signals.Power, 2000, "frozen")]
    [InlineData(Signals.Power, 0, "frozen")]
    public void A_faulty_sensor_raises_one_sensor_fault_and_leaves_the_cumulative_average_alone(string signal, double value, string cause)
    {
        var run = new MonitorRun().Feed(Records.Change(signal, 2 * PerDay, 5 * PerDay, _ => value));

        Assert.Equal(
            [(AlertKind.SensorFault, signal, AlertTransition.Raised), (AlertKind.SensorFault, signal, AlertTransition.Cleared)],
            run.Alerts.Select(alert => (alert.Kind, alert.Signal, alert.Transition)));
        Assert.Contains(cause, run.Alerts[0].Message);
        Assert.All(run.Days[^1].Temperatures.Values, day => Assert.Equal(0, day.Band95.CumulativeSum));
    }

    [Fact]
    public void A_frozen_power_reading_counts_as_lost_and_is_filled()
    {
        var power = new MonitorRun().Feed(Records[..200].Change(Signals.Power, 100, 200, _ => 1234.5)).Assessments[^1].Power;

        Assert.Null(power.Measured);
        Assert.Equal(Records[199][Signals.Power], power.Reconstructed!.Value, 45.0);
    }

    [Fact]
    public void Zero_power_and_level_temperatures_through_a_long_calm_are_not_frozen()
    {
        (string Signal, double Value)[] calm = [(Signals.WindSpeed, 0), (Signals.Power, 0), (Signals.GeneratorSpeed, 0),
            (Signals.GearboxOil, 40), (Signals.GeneratorStator, 45)];

        Assert.Empty(new MonitorRun()
            .Feed(calm.Aggregate(Records, (records, level) => records.Change(level.Signal, PerDay, 4 * PerDay, _ => level.Value))).Alerts);
    }

    [Theory]
    [InlineData(true, "SensorFault")]
    [InlineData(false, "PowerSignalLost")]
    public void A_gateway_that_repeats_or_blanks_every_signal_raises_one_alert(bool repeats, string kind)
    {
        var broken = Records[0].Layout.Names.Aggregate(
            Records, (records, signal) => records.Change(signal, 100, 400, _ => repeats ? Records[100][signal] : double.NaN));

        Assert.Equal(kind, Assert.Single(new MonitorRun().Feed(broken[..400]).Notices).Kind.ToString());
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, -0.15)]
    [InlineData(1 / 1.8, 0.1)]
    public void A_thermostat_may_hold_a_whole_degree_of_any_scale_for_most_of_a_day(double degree, double zero)
    {
        var held = Records.Change(Signals.GearboxOil, 100, 220, _ => 51)
            .Change(Signals.GearboxOil, 0, int.MaxValue, oil => (Math.Round(oil / degree) * degree) + zero);

        Assert.Empty(new MonitorRun().Feed(held).Alerts);
    }

    [Fact]
    public void A_fault_clears_on_a_link_that_drops_a_reading_now_and_then()
    {
        var lossy = Records.Change(Signals.GearboxOil, 10, 20, _ => 999)
            .Select((record, i) => i % 100 == 99 ? record.With(Signals.GearboxOil, double.NaN) : record);

        Assert.Equal([AlertTransition.Raised, AlertTransition.Cleared], new MonitorRun().Feed(lossy)
            .Alerts.Select(alert => alert.Transition));
    }

    [Fact]
    public void One_low_record_before_a_lost_anemometer_does_not_stop_the_judging_of_parts()
    {
        var records = Records[..200].Change(Signals.Power, 100, 101, power => power / 6)
            .Change(Signals.WindSpeed, 101, 200, _ => double.NaN);

        Assert.Equal(2, new MonitorRun().Feed(records).Assessments[^1].Temperatures.Length);
    }

    [Fact]
    public void An_unseen_larger_turbine_gets_one_notice_that_names_the_setting()
    {
        var larger = Healthy("big", 9 * PerDay).Change(Signals.Power, 0, int.MaxValue, power => 1.7 * power);

        Assert.Contains("rated_power_kw", Assert.Single(new MonitorRun(turbine: "big").Feed(larger).Notices).Action);
    }

    [Fact]
    public void A_single_spike_is_blanked_and_raises_nothing()
    {
        var run = new MonitorRun().Feed(Records.Change(Signals.GearboxOil, 100, 101, _ => 140));

        Assert.Equal(["sensor_fault:gearbox_oil_temperature"], run.Assessments[100].Flags);
        Assert.Empty(run.Assessments[101].Flags);
        Assert.Empty(run.Alerts);
    }

    [Fact]
    public void A_live_reading_that_stays_high_after_a_jump_is_believed()
    {
        var run = new MonitorRun().Feed(Records[..200].Change(Signals.GearboxOil, 100, 200, oil => oil + 50));

        Assert.Equal([AlertKind.SensorFault, AlertKind.Overheating], run.Notices.Select(notice => notice.Kind));
    }

    [Theory]
    [InlineData(1.0 / 6, "kWh")]
    [InlineData(0.001, "MW")]
    [InlineData(1000, "W sent")]
    public void Power_in_another_unit_is_named_and_judges_no_part(double factor, string unit)
    {
        var run = new MonitorRun().Feed(Records.Change(Signals.Power, 105, int.MaxValue, power => power * factor));

        Assert.Contains($"likely unit error: {unit}", Assert.Single(run.Alerts).Message);
    }
}
