using ScadaStream.Core.Alerts;
using ScadaStream.Core.Screening;
using ScadaStream.Core.Settings;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Monitoring;

/// <summary>Adds one component's newest reading to its evidence.</summary>
internal static class ComponentStep
{
    /// <summary>A reading that has not moved for three hours may yet prove frozen, so it stays out of the evidence.</summary>
    private const int UnconfirmedRepeats = 18;

    /// <summary>A command overtakes a backlog, whose records are from before the repair. Older ones are a replay of the past.</summary>
    private static readonly TimeSpan LongestBacklog = TimeSpan.FromDays(30);

    public static ComponentWatch Take(
        ComponentWatch watch, TemperatureModel model, in SensorWatch sensor, RecordJudge judge, in ThermalConditions? conditions,
        TurbineProfile profile, AlertDesk desk)
    {
        TemperatureBand? judged = conditions is ThermalConditions now ? judge.Judge(model, now, watch.Baseline) : null;
        if (profile.Preset == Preset.Paper)
        {
            return judged is not TemperatureBand seen ? watch
                : watch.Baseline.Remaining > 0 ? watch with { Baseline = watch.Baseline.Learn(seen.Residual, model) }
                : watch with { Day = watch.Day.Add(seen) };
        }

        if (sensor.Fault != SensorFault.None || sensor.Repeats >= UnconfirmedRepeats)
        {
            return sensor is { Fault: SensorFault.Frozen, Streak: 1 } ? watch with { Day = default, Heat = HeatWatch.Start } : watch;
        }

        AlertThresholds thresholds = profile.Settings.Thresholds;
        if (judged is TemperatureBand band && watch.Baseline.Remaining == 0)
        {
            HeatWatch heat = watch.Heat.Advance(band, model, thresholds);
            ThermalAlerts.Overheating(desk, heat, band, sensor.Time, thresholds);
            return watch with { Heat = heat, Day = watch.Day.Add(band) };
        }

        if (HeatWatch.IsAbsurdlyHot(sensor.Value, model, thresholds))
        {
            watch = watch with { Heat = watch.Heat.StillHot() };
            ThermalAlerts.OverheatingUnjudged(desk, watch.Heat, model, sensor.Value, sensor.Time);
            return watch;
        }

        TimeSpan? beforeRepair = watch.Rebaselined?.Time - sensor.Time;
        return judged is TemperatureBand learnt && !(beforeRepair > TimeSpan.Zero && beforeRepair < LongestBacklog)
            ? watch with { Baseline = watch.Baseline.Learn(learnt.Residual, model) }
            : watch;
    }
}
