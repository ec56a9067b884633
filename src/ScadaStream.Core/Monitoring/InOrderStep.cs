using System.Collections.Immutable;
using System.Runtime.InteropServices;
using ScadaStream.Core.Alerts;
using ScadaStream.Core.Power;
using ScadaStream.Core.Reconstruction;
using ScadaStream.Core.Records;
using ScadaStream.Core.Screening;
using ScadaStream.Core.Settings;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Monitoring;

/// <summary>A turbine's newest record: screen, assess, add to the evidence, and move the alerts on.</summary>
internal static class InOrderStep
{
    public static MonitorStep Take(TurbineProfile profile, TurbineState state, AlertDesk desk, ScadaRecord record,
        DateTimeOffset receivedAt)
    {
        bool paper = profile.Preset == Preset.Paper;
        ComponentWatch[] components = [.. state.Components];
        DailySummary? daily = DayClose.Before(record.Time, profile, state, components, desk);
        desk.ExpireShelves(record.Time);
        desk.Clear(AlertKind.TurbineSilent, null, record.Time, "Records are arriving again.");

        (ScadaRecord screened, ImmutableArray<SensorWatch> sensors) = profile.Screen.Advance(state.Sensors, record);
        screened = SensorScreen.WithoutOverflow(paper ? record : screened);
        RecordJudge judge = new(profile, record, screened, state.Fill);
        ScaleWatch scale = paper ? default : WatchScale(state.Scale, judge, screened, profile, desk);
        if (scale.IsWrong && screened.Has(Signals.Power))
        {
            screened = screened.With(Signals.Power, double.NaN);
            judge = new(profile, record, screened, state.Fill);
            judge.Flag(Flags.UnitError);
        }

        ReportSensors(sensors, record, judge, scale, profile, desk);
        if ((scale.IsSuspect && scale.FitsNow) || (profile.BorrowsModels && OutgrowsModels(sensors)))
        {
            judge.DistrustLoad();
        }

        LoadMemory load =
            state.Load.Advance(judge.Load, screened[Signals.AmbientTemperature], record.Time - state.Timeline.Newest ?? TimeSpan.MaxValue);
        PowerWatch power = WatchPower(state, screened, judge.Expectation, profile, desk);
        ThermalConditions? conditions = judge.Conditions(load);
        for (int i = 0; i < components.Length; i++)
        {
            ref readonly SensorWatch sensor = ref sensors.ItemRef(sensors.Length - components.Length + i);
            components[i] = ComponentStep.Take(components[i], profile.Models.Temperatures[i], sensor, judge, conditions, profile, desk);
        }

        Assessment assessment = judge.Finish();
        PowerAssessment seen = assessment.Power;
        OpenDay day = daily is null ? state.Day : default;
        TurbineState next = new(
            state.Turbine,
            state.Model,
            state.Timeline.With(record.Time),
            receivedAt,
            new(judge.State, seen.Measured ?? seen.Reconstructed?.Value, judge.Filled, seen.Expected),
            sensors,
            load,
            FillMemory.Of(profile.Remembered, screened),
            power,
            scale,
            judge.Count(day with { Records = day.Records + (state.Timeline.ConfirmsLeapOnItsDay(record.Time) ? 1 : 0) }),
            ImmutableCollectionsMarshal.AsImmutableArray(components),
            desk.Book,
            state.CommandIds);
        return new(next, Outcome.Accepted, desk.Events, assessment, daily);
    }

    // A turbine that keeps passing the farm's rating is another machine, whose parts the farm's models would all find hot.
    private static bool OutgrowsModels(ImmutableArray<SensorWatch> sensors) =>
        sensors.Any(sensor => sensor is { Signal: Signals.Power, Strikes: >= SensorWatch.StrikesOut });

    private static ScaleWatch WatchScale(ScaleWatch scale, RecordJudge judge, ScadaRecord screened, TurbineProfile profile, AlertDesk desk)
    {
        if (judge.Expectation is not { Expected: double expected } || !screened.Has(Signals.Power))
        {
            return scale with { FitsNow = false };
        }

        scale = scale.Advance(screened[Signals.Power], expected, profile.Models.Ratings.PowerKw);
        if (scale.IsWrong)
        {
            desk.Clear(AlertKind.Underperformance, Signals.Power, screened.Time,
                "The low power looks like a unit error, which has an alert of its own.");
            SensorAlerts.WrongScale(desk, scale, screened[Signals.Power], expected, screened.Time);
        }

        return scale;
    }

    private static void ReportSensors(
        ImmutableArray<SensorWatch> sensors, ScadaRecord record, RecordJudge judge, ScaleWatch scale, TurbineProfile profile,
        AlertDesk desk)
    {
        bool powerArrived = record.Has(Signals.Power);
        foreach (ref readonly SensorWatch watch in sensors.AsSpan())
        {
            bool isPower = watch.Signal == Signals.Power;
            if (isPower)
            {
                SensorAlerts.PowerLost(desk, watch, judge.Filled, record.Time);
            }

            if (profile.Preset != Preset.Paper && !(isPower && scale.IsWrong))
            {
                SensorAlerts.Fault(desk, watch, watch.IsFaulty ? record[watch.Signal] : watch.Value, powerArrived,
                    profile.Models.Ratings.PowerKw, record.Time);
            }
        }
    }

    private static PowerWatch WatchPower(TurbineState state, ScadaRecord screened, PowerExpectation? expectation, TurbineProfile profile,
        AlertDesk desk)
    {
        // A reconstructed value is never evidence. What led up to a faulty power or wind reading is in doubt too.
        bool standing = desk.Level(AlertKind.Underperformance, Signals.Power) > 0;
        if (expectation is null || !screened.Has(Signals.Power))
        {
            bool doubted = desk.Level(AlertKind.SensorFault, Signals.Power) + desk.Level(AlertKind.SensorFault, Signals.WindSpeed) > 0;
            return doubted && !standing ? default : state.Power;
        }

        if (profile.Preset == Preset.Paper)
        {
            PowerAlerts.BelowEnvelope(desk, screened[Signals.Power], expectation.Envelope.Support, screened.Time);
            return state.Power;
        }

        // The first record after a stop or a curtailment holds part of it.
        if (state.Latest.State != OperatingState.Producing)
        {
            return state.Power;
        }

        (double ratedKw, AlertThresholds thresholds) = (profile.Models.Ratings.PowerKw, profile.Settings.Thresholds);
        PowerWatch watch = state.Power.Advance(screened, expectation, ratedKw, thresholds.PowerLossShare, standing);
        if (!state.Scale.IsSuspect)
        {
            PowerAlerts.Underperformance(desk, watch, ratedKw, screened.Time);
        }

        return standing && desk.Level(AlertKind.Underperformance, Signals.Power) == 0 ? default : watch;
    }
}
