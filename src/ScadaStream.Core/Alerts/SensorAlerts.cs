using ScadaStream.Core.Power;
using ScadaStream.Core.Records;
using ScadaStream.Core.Screening;

namespace ScadaStream.Core.Alerts;

/// <summary>When a faulty or lost signal becomes an alert, and what the alert says. Delays are in ten-minute records.</summary>
internal static class SensorAlerts
{
    private const int OnDelay = 3;
    private const int PowerBackDelay = 18;
    private const string CheckUnit = "Check the unit that the gateway sends, or state it under 'tags' in the farm file.";

    /// <param name="reading">As it arrived, before screening.</param>
    public static void Fault(AlertDesk desk, in SensorWatch watch, double reading, bool powerArrived, double ratedKw, DateTimeOffset time)
    {
        if (watch.Fault == SensorFault.None)
        {
            if (watch.Good >= SensorWatch.GoodDay && desk.Level(AlertKind.SensorFault, watch.Signal) > 0)
            {
                desk.Clear(AlertKind.SensorFault, watch.Signal, time, $"{Name(watch.Signal)} has read plausibly for a day.");
            }

            return;
        }

        // Lost power has one alert, which also stands for all that is lost with it. A setpoint is often sent only while it binds.
        bool due = watch.Fault == SensorFault.Missing
            ? watch.Streak >= SensorWatch.GoodDay && !double.IsNaN(watch.Value) && powerArrived && watch.Signal != Signals.PowerSetpoint
            : watch.Fault == SensorFault.Frozen || watch.Strikes >= SensorWatch.StrikesOut;
        if (due && desk.Level(AlertKind.SensorFault, watch.Signal) < LevelOf(watch.Fault))
        {
            desk.Notify(AlertKind.SensorFault, watch.Signal, time,
                Describe(watch, Math.Clamp(reading, double.MinValue, double.MaxValue), ratedKw));
        }
    }

    public static void WrongScale(AlertDesk desk, in ScaleWatch scale, double measured, double expected, DateTimeOffset time)
    {
        if (desk.Level(AlertKind.SensorFault, Signals.Power) == 0)
        {
            string unit = scale.Factor == ScaleWatch.Megawatts ? "MW" : "kWh for each ten minutes";
            desk.Notify(AlertKind.SensorFault, Signals.Power, time, new(
                LevelOf(SensorFault.Impossible),
                Severity.Warning,
                $"Power reads {measured:0.###} where {expected:0} kW is normal, and keeps that ratio. This is a likely unit error: {unit} sent for kW.",
                CheckUnit,
                new() { ["value"] = measured, ["expected_kw"] = expected }));
        }
    }

    public static void PowerLost(AlertDesk desk, in SensorWatch power, bool filled, DateTimeOffset time)
    {
        bool standing = desk.Level(AlertKind.PowerSignalLost, Signals.Power) > 0;
        if (!standing && power.Fault == SensorFault.Missing && power.Streak >= OnDelay)
        {
            double minutes = power.Streak * ScadaRecord.Interval.TotalMinutes;
            desk.Notify(AlertKind.PowerSignalLost, Signals.Power, time, new(
                1,
                Severity.Warning,
                $"The power signal has been missing for {minutes:0} minutes. "
                    + (filled ? "It is being reconstructed from the other signals." : "Too few signals arrive to reconstruct it."),
                "Check the power transducer and its link to the gateway. Underperformance cannot be seen until it is back.",
                new() { ["minutes"] = minutes }));
        }
        else if (standing && power.Fault == SensorFault.None && power.Streak >= PowerBackDelay)
        {
            desk.Clear(AlertKind.PowerSignalLost, Signals.Power, time, "The power signal is back.");
        }
    }

    private static int LevelOf(SensorFault fault) => fault == SensorFault.Missing ? 1 : 2;

    private static string Name(string signal) => Signals.Title(signal) + (Signals.IsComponent(signal) ? " temperature" : "");

    private static Notice Describe(in SensorWatch watch, double reading, double ratedKw)
    {
        (string name, string unit) = (Name(watch.Signal), Signals.Unit(watch.Signal));
        double hours = (watch.Fault == SensorFault.Frozen ? watch.Repeats + 1 : watch.Streak) * ScadaRecord.Interval.TotalHours;
        bool watts = watch is { Signal: Signals.Power, Fault: SensorFault.Impossible } && reading > 10 * ratedKw;
        bool larger = watch is { Signal: Signals.Power, Fault: SensorFault.Impossible } && reading > ratedKw && !watts;
        string what = watch.Fault switch
        {
            SensorFault.Missing => $"{name} has been missing for {hours:0} hours.",
            SensorFault.Frozen => $"{name} has been frozen at {reading:0.##} {unit} for {hours:0.#} hours.",
            SensorFault.Jump => $"{name} jumped from {watch.BeforeJump:0.#} to {reading:0.#} {unit}, faster than it can change.",
            _ when watts => $"Power reads {reading:G7} on a {ratedKw:N0} kW turbine. This is a likely unit error: W sent for kW.",
            _ when larger => $"Power reads {reading:N0} kW, far above the rating of {ratedKw:N0} kW that its models assume.",
            _ => $"{name} reads {reading:G6} {unit}, which a working sensor cannot report.",
        };
        return new(
            LevelOf(watch.Fault),
            watch is { Fault: SensorFault.Missing, Signal: not (Signals.WindSpeed or Signals.AmbientTemperature) }
                ? Severity.Advisory : Severity.Warning,
            what,
            watts ? CheckUnit
            : larger ? "Check the sensor. If this is a larger turbine, train it or give its rated_power_kw in the farm file."
            : "Check the sensor, its wiring and its channel in the gateway. What depends on it is not monitored until then.",
            watch.Fault == SensorFault.Missing ? new() { ["hours"] = hours } : new() { ["value"] = reading, ["hours"] = hours });
    }
}
