using ScadaStream.Core;
using ScadaStream.Core.Records;

namespace ScadaStream.Simulation;

/// <summary>What all the turbines share at one time.</summary>
/// <param name="Direction">Where the wind comes from, in degrees.</param>
/// <param name="AllowedShare">The share of the rating that the grid allows.</param>
/// <param name="MustRun">No turbine stops, since a fault needs it to be producing.</param>
internal readonly record struct SiteConditions(
    double WindSpeed, double Direction, double Celsius, double Hectopascals, double Humidity, double AllowedShare, bool MustRun)
{
    /// <summary>In kg/m³: the gas law for dry air.</summary>
    public double AirDensity => 100 * Hectopascals / (287.05 * (Celsius + 273.15));
}

/// <summary>A temperate northern site's weather and its grid, one record a step.</summary>
/// <param name="windySpell">A time at which a fresh wind must blow.</param>
internal sealed class Site(SeededRandom random, TimeRange? windySpell)
{
    private const double FreshWind = 9.5;
    private const double DaysBetweenCurtailments = 12;

    // Two normal components give a speed close to Rayleigh's distribution, the standard one for turbines (IEC 61400-1).
    private readonly Drift _fromWest = new(random, 4.8, hours: 30);
    private readonly Drift _fromSouth = new(random, 4.8, hours: 30);
    private readonly Drift _gusts = new(random, 0.08, hours: 1.5);
    private readonly Drift _warmth = new(random, 3, hours: 60);
    private readonly Drift _pressure = new(random, 8, hours: 96);
    private readonly Drift _moisture = new(random, 8, hours: 18);
    private int _curtailedRecords;
    private double _curtailedShare;

    public SiteConditions Next(DateTimeOffset time)
    {
        DateTime utc = time.UtcDateTime;
        double winter = Math.Cos(2 * Math.PI * (utc.DayOfYear + utc.TimeOfDay.TotalDays - 20) / 365.25);
        double afternoon = Math.Cos(2 * Math.PI * (utc.TimeOfDay.TotalHours - 15) / 24);

        (double west, double south) = (3 + _fromWest.Next(), 2 + _fromSouth.Next());
        double wind = double.Hypot(west, south) * (1 + (0.12 * winter) + (0.05 * afternoon));
        double forced = Forcing(time);
        wind = double.Lerp(wind, FreshWind, forced) * (1 + _gusts.Next());

        if (--_curtailedRecords < 0 && random.NextDouble() < ScadaRecord.Interval.TotalDays / DaysBetweenCurtailments)
        {
            (_curtailedRecords, _curtailedShare) = (12 + random.Next(36), 0.3 + (0.1 * random.Next(4)));
        }

        return new(
            wind,
            180 + double.RadiansToDegrees(Math.Atan2(west, south)),
            10 - (7 * winter) + ((3.5 - winter) * afternoon) + _warmth.Next(),
            1003 + _pressure.Next(),
            Math.Clamp(72 + (6 * winter) - (10 * afternoon) + _moisture.Next(), 15, 100),
            _curtailedRecords > 0 && forced == 0 ? _curtailedShare : 1,
            MustRun: forced > 0);
    }

    // One from four hours before the spell until four after it, and fading to nothing over six hours on each side.
    private double Forcing(DateTimeOffset time) => windySpell is { } spell
        ? Math.Clamp((10 - Math.Max((spell.From - time).TotalHours, (time - spell.Until).TotalHours)) / 6, 0, 1)
        : 0;
}
