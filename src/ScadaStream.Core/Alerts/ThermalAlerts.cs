using ScadaStream.Core.Records;
using ScadaStream.Core.Settings;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Alerts;

/// <summary>When a component's evidence becomes an alert, and what the alert says.</summary>
internal static class ThermalAlerts
{
    private const int OverheatOnDelay = 2;
    private const int OverheatOffDelay = 18;

    /// <summary>The first level holds three times the setting, since the part is often still heating when it is raised.</summary>
    public static void Overheating(AlertDesk desk, in HeatWatch heat, in TemperatureBand band, DateTimeOffset time,
        AlertThresholds thresholds)
    {
        int standing = desk.Level(AlertKind.Overheating, band.Signal);
        int level = heat.Hot >= OverheatOnDelay ? (int)Math.Clamp((band.Residual / thresholds.OverheatingK) - 1, 1, 99) : 0;
        if (level > standing)
        {
            desk.Notify(AlertKind.Overheating, band.Signal, time, new(
                level,
                Severity.Critical,
                $"{Signals.Title(band.Signal)} is at {band.Measured:0} °C, {band.Residual:0} K above the {band.Expected:0} °C that is normal for this load.",
                $"Reduce the load or stop the turbine. {Check(band.Signal)}",
                new() { ["measured_c"] = band.Measured, ["expected_c"] = band.Expected, ["high99_c"] = band.Limits99.High, ["excess_k"] = band.Residual }));
        }
        else if (standing > 0 && heat.Cool >= OverheatOffDelay)
        {
            desk.Clear(AlertKind.Overheating, band.Signal, time,
                $"{Signals.Title(band.Signal)} is back to normal, at {band.Measured:0} °C.");
        }
    }

    public static void OverheatingUnjudged(AlertDesk desk, in HeatWatch heat, TemperatureModel model, double measured, DateTimeOffset time)
    {
        if (heat.Hot >= OverheatOnDelay && desk.Level(AlertKind.Overheating, model.Signal) == 0)
        {
            desk.Notify(AlertKind.Overheating, model.Signal, time, new(
                1,
                Severity.Critical,
                $"{Signals.Title(model.Signal)} is at {measured:0} °C, {measured - model.Hottest:0} K above the hottest that it ran in health.",
                $"Stop the turbine if it is running. {Check(model.Signal)}",
                new() { ["measured_c"] = measured, ["hottest_c"] = model.Hottest }));
        }
    }

    /// <summary>Its level is the excess in multiples of the threshold.</summary>
    public static void Trend(AlertDesk desk, string signal, TrendWatch trend, DateTimeOffset time, AlertThresholds thresholds)
    {
        (double excess, double threshold) = (trend.Excess, trend.Threshold(thresholds.TrendK));
        int level = LevelOf(excess);
        if (level > desk.Level(AlertKind.TemperatureTrend, signal))
        {
            desk.Notify(AlertKind.TemperatureTrend, signal, time, new(
                level,
                level >= 2 ? Severity.Warning : Severity.Advisory,
                $"{Signals.Title(signal)} has run at least {excess:0.0} K above normal on {TrendWatch.Needed} of its last {TrendWatch.Window} days; "
                    + $"the limit is {threshold:0.0} K.",
                Check(signal),
                new() { ["excess_k"] = excess, ["mean_excess_k"] = trend.Mean, ["threshold_k"] = threshold, ["days"] = TrendWatch.Window }));
        }
        else if (level == 0 && trend.Warmest < threshold / 2)
        {
            desk.Clear(AlertKind.TemperatureTrend, signal, time, $"{Signals.Title(signal)} has been back to normal for two weeks.");
        }
        else if (!double.IsNaN(trend.Warmest))
        {
            desk.Ease(AlertKind.TemperatureTrend, signal, Math.Max(1, LevelOf(trend.Warmest + (threshold / 2))));
        }

        int LevelOf(double kelvin) => kelvin >= threshold ? (int)Math.Min(99, kelvin / threshold) : 0;
    }

    /// <summary>Tartt, section 4.3. It escalates each time the average grows tenfold.</summary>
    public static void EndOfLife(AlertDesk desk, string signal, DailyTemperature day, DateTimeOffset time, AlertThresholds thresholds,
        Preset preset)
    {
        (CumulativeMetric metric, int band) = Share(day.Band95) >= Share(day.Band99) ? (day.Band95, 95) : (day.Band99, 99);
        double share = Share(metric);
        bool paper = preset == Preset.Paper;
        int level = share <= 1 || (!paper && day.Days < thresholds.EndOfLifeMinDays) ? 0 : paper ? 1 : 1 + (int)Math.Log10(share);
        if (level > desk.Level(AlertKind.EndOfLife, signal))
        {
            desk.Notify(AlertKind.EndOfLife, signal, time, new(
                level,
                level >= 2 ? Severity.Warning : Severity.Advisory,
                $"{Signals.Title(signal)} has passed its {band} % limit by {metric.CumulativeAverage:0.00} K on average over {day.Days} days; "
                    + $"the end-of-life threshold is {metric.Threshold:0.00} K.",
                $"Plan an inspection, and order parts if it finds wear. {Check(signal)}",
                new() { ["cumulative_average_k"] = metric.CumulativeAverage, ["threshold_k"] = metric.Threshold, ["band"] = band, ["days"] = day.Days }));
        }
        else if (share <= (paper ? 1 : 0.5))
        {
            desk.Clear(AlertKind.EndOfLife, signal, time,
                $"{Signals.Title(signal)} has a cumulative average of {metric.CumulativeAverage:0.00} K, below its threshold again.");
        }

        static double Share(CumulativeMetric metric) => metric.CumulativeAverage / metric.Threshold;
    }

    private static string Check(string signal) => signal switch
    {
        Signals.GearboxOil => "Check the oil cooler, the filter and the oil level.",
        Signals.GearboxBearing => "Check the oil flow to the bearing, and the filter for metal.",
        Signals.GeneratorStator => "Check the generator's cooling fans and filters, and the balance of its phases.",
        Signals.Transformer => "Check the transformer's fans and air inlets.",
        Signals.HydraulicOil => "Check the hydraulic pump's running time, the cooler and the valves for leaks.",
        _ when signal.Contains("bearing", StringComparison.Ordinal) => "Check the bearing's grease, alignment and vibration.",
        _ => "Check the part's cooling and lubrication.",
    };
}
