using System.Runtime.InteropServices;
using ScadaStream.Core.Alerts;
using ScadaStream.Core.Reconstruction;
using ScadaStream.Core.Records;
using ScadaStream.Core.Screening;
using ScadaStream.Core.Settings;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Monitoring;

/// <summary>A record out of order: it is assessed and counts towards a day that is still open, but never moves an alert.</summary>
internal static class LateStep
{
    /// <summary>The running means describe the present, so they can stand for the recent past only.</summary>
    private static readonly TimeSpan MeansHoldFor = TimeSpan.FromHours(1);

    public static MonitorStep Take(TurbineProfile profile, TurbineState state, AlertDesk desk, ScadaRecord record, Arrival arrival)
    {
        bool paper = profile.Preset == Preset.Paper;
        ScadaRecord screened = SensorScreen.WithoutOverflow(paper ? record : profile.Screen.Inspect(state.Sensors, record));
        RecordJudge judge =
            new(profile, record, state.Scale.IsWrong ? screened.With(Signals.Power, double.NaN) : screened, FillMemory.Empty);
        state = state with { Alerts = desk.Book };
        if (arrival == Arrival.Leap)
        {
            judge.Flag(Flags.TimeLeap);
            return new(state with { Timeline = state.Timeline with { Leap = record.Time } }, Outcome.Late, desk.Events, judge.Finish());
        }

        judge.Flag(Flags.Late);
        DateTimeOffset newest = state.Timeline.Newest.GetValueOrDefault();
        bool dayIsOpen = record.Time.Date == newest.Date;
        LoadMemory load = state.Load.Backfill(judge.Load, newest - record.Time);
        ComponentWatch[] components = [.. state.Components];
        if ((paper || newest - record.Time <= MeansHoldFor) && judge.Conditions(load) is ThermalConditions conditions)
        {
            for (int i = 0; i < components.Length; i++)
            {
                if (judge.Judge(profile.Models.Temperatures[i], conditions, components[i].Baseline) is TemperatureBand band
                    && dayIsOpen && components[i].Baseline.Remaining == 0)
                {
                    components[i] = components[i] with { Day = components[i].Day.Add(band) };
                }
            }
        }

        TurbineState next = state with
        {
            Timeline = state.Timeline.With(record.Time),
            Load = load,
            Day = dayIsOpen ? judge.Count(state.Day) : state.Day,
            Components = ImmutableCollectionsMarshal.AsImmutableArray(components),
        };
        return new(next, Outcome.Late, desk.Events, judge.Finish());
    }
}
