using ScadaStream.Core.Power;
using ScadaStream.Core.Records;

namespace ScadaStream.Core.Alerts;

/// <summary>When lost energy becomes an alert, and what the alert says.</summary>
internal static class PowerAlerts
{
    /// <summary>Two hours under the envelope.</summary>
    private const int OnDelay = 12;

    /// <summary>Half a day of normal production.</summary>
    private const int OffDelay = 72;

    private const double DeepShare = 0.3;

    private const string Check = "Check the pitch and yaw, the blades and the anemometer, and whether a power limit is active.";

    public static void Underperformance(AlertDesk desk, in PowerWatch watch, double ratedKw, DateTimeOffset time)
    {
        int standing = desk.Level(AlertKind.Underperformance, Signals.Power);
        bool convinced = watch.Evidence >= PowerWatch.Convincing || watch.Below >= OnDelay;

        // Energy adds a level at five full-load hours and at each tenfold. Depth adds its own, so an old loss cannot hide a collapse.
        int deep = watch.Below >= OnDelay ? (int)(watch.Depth / DeepShare) : 0;
        int level = convinced ? 1 + deep + (int)Math.Log10(Math.Max(1, watch.LostKwh / ratedKw / 0.5)) : 0;
        if (level > standing)
        {
            bool frost = watch.FrostKwh > watch.LostKwh / 2;
            double hours = watch.Records * ScadaRecord.Interval.TotalHours;
            desk.Notify(AlertKind.Underperformance, Signals.Power, time, new(
                level,
                level >= 2 ? Severity.Warning : Severity.Advisory,
                $"Power has been {100 * watch.LostShare:0} % below normal over {hours:0} hours of production, and {watch.LostKwh:N0} kWh are lost."
                    + (deep > 0
                        && watch.Depth > watch.LostShare + 0.1 ? $" In the last hours it has been {100 * watch.Depth:0} % below." : "")
                    + (frost ? " It is freezing, so icing is a likely cause." : ""),
                frost ? "Check the blades for ice, and keep people clear of the rotor." : Check,
                Evidence(watch, hours)));
        }
        else if (standing > 0 && watch.Clean >= OffDelay)
        {
            string message = $"Power is back to normal. About {Math.Max(0, watch.LostKwh):N0} kWh were lost.";
            desk.Clear(AlertKind.Underperformance, Signals.Power, time, message,
                Evidence(watch, watch.Records * ScadaRecord.Interval.TotalHours));
        }
    }

    /// <summary>Singh's rule as published: any record under the envelope, with no delay.</summary>
    public static void BelowEnvelope(AlertDesk desk, double measured, Interval support, DateTimeOffset time)
    {
        if (measured >= support.Low)
        {
            desk.Clear(AlertKind.Underperformance, Signals.Power, time, "Power is no longer below its envelope.");
        }
        else if (desk.Level(AlertKind.Underperformance, Signals.Power) == 0)
        {
            desk.Notify(AlertKind.Underperformance, Signals.Power, time, new(
                1,
                Severity.Warning,
                $"Power is {measured:0} kW, below its envelope of {support.Low:0} to {support.High:0} kW.",
                Check,
                new() { ["measured_kw"] = measured, ["low_kw"] = support.Low, ["high_kw"] = support.High }));
        }
    }

    private static Dictionary<string, double> Evidence(in PowerWatch watch, double hours) => new()
    {
        ["lost_kwh"] = watch.LostKwh,
        ["delivered_kwh"] = watch.DeliveredKwh,
        ["expected_kwh"] = watch.ExpectedKwh,
        ["hours"] = hours,
    };
}
