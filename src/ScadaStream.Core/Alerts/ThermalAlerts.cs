using ScadaStream.Core.Records;
using ScadaStream.Core.Settings;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Alerts;

/// <summary>When a component's evidence becomes an alert, and what the alert says.</summary>
internal static class ThermalAlerts
{
    private const int OverheatOnDelay = 2;
    private const int OverheatOffDelay = 18;
    private const int QuickTrendDays = 3;

    public static void Overheating(AlertDesk desk, in HeatWatch heat, in TemperatureBand band, DateTimeOffset time, AlertThresholds thresholds)
    {
        int standing = desk.Level(AlertKind.Overheating, band.Signal);
        int level = heat.Hot >= OverheatOnDelay ? Math.Max(1, (int)Math.Min(99, band.Residual / thresholds.OverheatingK)) : 0;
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
            desk.Clear(AlertKind.Overheating, band.Signal, time, $"{Signals.Title(band.Signal)} is back to normal, at {band.Measured:0} °C.");
        }
    }

    public static void Trend(AlertDesk desk, string signal, TrendWatch trend, DateTimeOffset time, AlertThresholds thresholds)
    {
        // A week's median finds a drift; three days that are all far above normal need not wait for it.
        double week = trend.Median(TrendWatch.Week);
        double quick = trend.Least(QuickTrendDays);
        (double excess, int days) = quick >= 2 * thresholds.TrendK && !(week >= quick) ? (quick, QuickTrendDays) : (week, TrendWatch.Week);
        int standing = desk.Level(AlertKind.TemperatureTrend, signal);
        int level = LevelOf(excess);
        if (level > standing)
        {
            desk.Notify(AlertKind.TemperatureTrend, signal, time, new(
                level,
                level >= 2 ? Severity.Warning : Severity.Advisory,
                $"{Signals.Title(signal)} has run {excess:0.0} K above normal over its last {days} days of production.",
                Check(signal),
                new() { ["excess_k"] = excess, ["days"] = days, ["threshold_k"] = thresholds.TrendK }));
            return;
        }

        double lately = Math.Max(week, trend.Median(3 * TrendWatch.Week));
        if (standing > 0 && lately < thresholds.TrendK / 2 && trend.Days.TakeLast(TrendWatch.Week).Max() < thresholds.TrendK)
        {
            desk.Clear(AlertKind.TemperatureTrend, signal, time, $"{Signals.Title(signal)} has been back to normal for weeks.", new() { ["excess_k"] = week });
        }
        else if (!double.IsNaN(lately))
        {
            desk.Ease(AlertKind.TemperatureTrend, signal, Math.Max(1, LevelOf(lately + thresholds.TrendK)));
        }

        int LevelOf(double kelvin) => kelvin >= thresholds.TrendK ? (int)Math.Min(99, kelvin / thresholds.TrendK) : 0;
    }

    /// <summary>Tartt, section 4.3. It escalates each time the average grows fourfold.</summary>
    public static void EndOfLife(AlertDesk desk, string signal, DailyTemperature day, DateTimeOffset time, AlertThresholds thresholds, Preset preset)
    {
        (CumulativeMetric metric, int band) = Share(day.Band95) >= Share(day.Band99) ? (day.Band95, 95) : (day.Band99, 99);
        double share = Share(metric);
        bool paper = preset == Preset.Paper;
        int level = share <= 1 || (!paper && day.Days < thresholds.EndOfLifeMinDays) ? 0 : paper ? 1 : 1 + (int)Math.Log(share, 4);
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
            desk.Clear(AlertKind.EndOfLife, signal, time, $"{Signals.Title(signal)} has a cumulative average of {metric.CumulativeAverage:0.00} K, below its threshold again.");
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
