using ScadaStream.Core.Alerts;
using ScadaStream.Core.Monitoring;
using ScadaStream.Core.Power;
using ScadaStream.Core.Screening;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Formats.Snapshots;

/// <summary>The order of a state's fields. Each part's writer stands beside its reader; any change needs a new version.</summary>
internal static class StateFields
{
    public static void Write(FieldWriter w, TurbineState state)
    {
        w.Text(state.Turbine).Text(state.Model);
        Write(w, state.Timeline);
        w.Time(state.HeardAt);
        w.Int((int)state.Latest.State).OptionalNumber(state.Latest.Power).Flag(state.Latest.Reconstructed)
            .OptionalNumber(state.Latest.Expected);
        w.List(state.Sensors, Write);
        Write(w, state.Load);
        w.Time(state.Fill.Time).List(state.Fill.Names, static (w, name) => w.Text(name))
            .List(state.Fill.Values, static (w, value) => w.OptionalNumber(value));
        Write(w, state.Power);
        w.Number(state.Scale.Factor).Int(state.Scale.Records).Numbers(state.Scale.Expected.Low, state.Scale.Expected.High)
            .Flag(state.Scale.FitsNow);
        w.Int(state.Day.Records).Int(state.Day.Energy.Records).Numbers(state.Day.Energy.DeliveredKwh, state.Day.Energy.ExpectedKwh);
        w.List(state.Components, Write);
        w.List(state.Alerts.Standing, Write)
            .List(state.Alerts.Shelves, static (w, shelf) => w.Int((int)shelf.Kind).OptionalText(shelf.Signal).Time(shelf.Until));
        w.List(state.CommandIds, static (w, id) => w.Text(id));
    }

    public static TurbineState Read(FieldReader r) => new(
        r.Text(),
        r.Text(),
        ReadTimeline(r),
        r.Time(),
        new(r.Choice<OperatingState>(), r.OptionalNumber(), r.Flag(), r.OptionalNumber()),
        r.List(ReadSensor),
        ReadLoad(r),
        new(r.Time(), r.List(static r => r.Text()), r.List(static r => r.OptionalNumber())),
        ReadPower(r),
        new(r.Number(), r.Int(), ReadInterval(r), r.Flag()),
        new(r.Int(), new(r.Int(), r.Number(), r.Number())),
        r.List(ReadComponent),
        new(r.List(ReadAlert), r.List(static r => new Shelf(r.Choice<AlertKind>(), r.OptionalText(), r.Time()))),
        r.List(static r => r.Text()));

    private static void Write(FieldWriter w, Timeline timeline)
    {
        _ = timeline.Current is Run run ? w.Flag(true).Time(run.First).Time(run.Last) : w.Flag(false);
        w.List(timeline.Earlier, static (w, run) => w.Time(run.First).Time(run.Last)).Time(timeline.Horizon).OptionalTime(timeline.Leap);
    }

    private static Timeline ReadTimeline(FieldReader r) =>
        new(r.Flag() ? new Run(r.Time(), r.Time()) : null, r.List(static r => new Run(r.Time(), r.Time())), r.Time(), r.OptionalTime());

    private static void Write(FieldWriter w, SensorWatch sensor) =>
        w.Text(sensor.Signal).Number(sensor.Value).Time(sensor.Time).Int(sensor.Repeats).Int(sensor.DrivenRepeats)
            .Numbers(sensor.DriverLow, sensor.DriverHigh, sensor.BeforeJump).Int((int)sensor.Fault).Int(sensor.Streak).Int(sensor.Strikes)
            .Int(sensor.Good).Flag(sensor.Coarse);

    private static SensorWatch ReadSensor(FieldReader r) =>
        new(r.Text(), r.Number(), r.Time(), r.Int(), r.Int(), r.Number(), r.Number(), r.Number(), r.Choice<SensorFault>(), r.Int(), r.Int(),
            r.Int(), r.Flag());

    private static void Write(FieldWriter w, LoadMemory load) =>
        w.Numbers(load.Power10m, load.Power30m, load.Power2h, load.Power6h, load.Losses1h, load.Speed30m, load.Speed2h, load.Uptime1h,
            load.Air2h)
            .Int(load.Steady);

    private static LoadMemory ReadLoad(FieldReader r) =>
        new(r.Number(), r.Number(), r.Number(), r.Number(), r.Number(), r.Number(), r.Number(), r.Number(), r.Number(), r.Int());

    private static void Write(FieldWriter w, PowerWatch power) =>
        w.Number(power.Evidence).Int(power.Records).Numbers(power.DeliveredKwh, power.ExpectedKwh, power.FrostKwh).Int(power.Below)
            .Int(power.Clean)
            .Number(power.Depth);

    private static PowerWatch ReadPower(FieldReader r) =>
        new(r.Number(), r.Int(), r.Number(), r.Number(), r.Number(), r.Int(), r.Int(), r.Number());

    private static void Write(FieldWriter w, ComponentWatch part)
    {
        (DayTotals day, HeatWatch heat) = (part.Day, part.Heat);
        w.Text(part.Signal).Number(part.Baseline.Offset).Int(part.Baseline.Remaining);
        w.List(heat.Recent, static (w, residual) => w.Number(residual)).Numbers(heat.Usual, heat.Before).Int(heat.Hot).Int(heat.Cool);
        w.Int(day.Records).Numbers(day.Measured, day.Expected, day.Limits95.Low, day.Limits95.High, day.Limits99.Low, day.Limits99.High);
        w.List(part.Trend.Days, static (w, day) => w.Numbers(day.Residual, day.Allowance));
        w.Int(part.Life.Days).Numbers(part.Life.Band95, part.Life.Band99, part.Life.Deterministic);
        _ = part.Rebaselined is Rebaselining last ? w.Flag(true).Text(last.By).Time(last.Time).OptionalText(last.Reason) : w.Flag(false);
    }

    private static ComponentWatch ReadComponent(FieldReader r) => new(
        r.Text(),
        new(r.Number(), r.Int()),
        new(r.List(static r => (float)r.Number()), r.Number(), r.Number(), r.Int(), r.Int()),
        new(r.Int(), r.Number(), r.Number(), ReadInterval(r), ReadInterval(r)),
        new(r.List(static r => new TrendDay(r.Number(), r.Number()))),
        new(r.Int(), r.Number(), r.Number(), r.Number()),
        r.Flag() ? new(r.Text(), r.Time(), r.OptionalText()) : null);

    private static void Write(FieldWriter w, StandingAlert alert) =>
        w.Text(alert.Id).Int((int)alert.Kind).OptionalText(alert.Signal).Time(alert.Since).Int(alert.Level).Int((int)alert.Severity)
            .Text(alert.Message).Text(alert.Action).OptionalText(alert.AcknowledgedBy);

    private static StandingAlert ReadAlert(FieldReader r) =>
        new(r.Text(), r.Choice<AlertKind>(), r.OptionalText(), r.Time(), r.Int(), r.Choice<Severity>(), r.Text(), r.Text(),
            r.OptionalText());

    private static Interval ReadInterval(FieldReader r) => new(r.Number(), r.Number());
}
