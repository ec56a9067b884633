using ScadaStream.Core.Alerts;
using ScadaStream.Core.Commands;
using ScadaStream.Core.Models;
using ScadaStream.Core.Records;
using ScadaStream.Core.Settings;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Monitoring;

/// <summary>
/// Takes a turbine's state one event further. Keep it deterministic and free of side effects:
/// both back-tests and crash recovery count on equal events giving equal answers.
/// </summary>
internal sealed class TurbineMonitor
{
    private readonly Dictionary<string, TurbineProfile> _known;
    private readonly TurbineProfile _others;

    public TurbineMonitor(ModelBundle bundle, FarmSettings farm)
    {
        Bundle = bundle;
        _others = new(bundle, null, farm.Farm);
        _known = bundle.Turbines.Keys.Union(farm.Turbines.Keys).ToDictionary(
            turbine => turbine, turbine => new TurbineProfile(bundle, bundle.Turbines.GetValueOrDefault(turbine), farm.For(turbine)));
    }

    public ModelBundle Bundle { get; }

    /// <summary>Lays out now the trees that every record needs, which for a fleet would hold up its first records by seconds.</summary>
    public TurbineMonitor Warmed()
    {
        Parallel.ForEach(_known.Values.Append(_others).Select(profile => profile.Models), models =>
        {
            _ = models.Power.FirstOrDefault()?.Trees.Tabled;
            foreach (TemperatureModel model in models.Temperatures)
            {
                _ = model.Trees.Packed;
            }
        });
        return this;
    }

    /// <summary>Whether the bundle or the farm file names the turbine.</summary>
    public bool Knows(string turbine) => _known.ContainsKey(turbine);

    /// <param name="receivedAt">By the service's clock. It times silence and affects nothing else.</param>
    public MonitorStep Observe(TurbineState state, ScadaRecord record, DateTimeOffset receivedAt)
    {
        Arrival arrival = state.Timeline.Classify(record.Time);
        if (arrival is Arrival.Resent or Arrival.TooSoon or Arrival.Forgotten)
        {
            return arrival == Arrival.Resent
                ? MonitorStep.Duplicate(state) : MonitorStep.Rejected(state, Timeline.Refusal(arrival, record.Time));
        }

        TurbineProfile profile = ProfileOf(state.Turbine);
        AlertDesk desk = new(state.Turbine, state.Alerts);
        state = Adopt(state, profile, desk, record.Time);
        return arrival == Arrival.InOrder
            ? InOrderStep.Take(profile, state, desk, record, receivedAt)
            : LateStep.Take(profile, state, desk, record, arrival);
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822", Justification = "One object takes all three kinds of input.")]
    public MonitorStep Apply(TurbineState state, OperatorCommand command) => CommandStep.Apply(state, command);

    /// <summary>Lets time pass. Call it only when the input is caught up, or a backlog would look like silence.</summary>
    public MonitorStep Tick(TurbineState state, DateTimeOffset now)
    {
        AlertDesk desk = new(state.Turbine, state.Alerts);
        desk.ExpireShelves(now);
        int minutes = ProfileOf(state.Turbine).Settings.Thresholds.SilentMinutes;
        if (state.Timeline.Newest is DateTimeOffset newest && (now - state.HeardAt).TotalMinutes >= minutes
            && desk.Level(AlertKind.TurbineSilent, null) == 0)
        {
            // Stamped from the last record and not from the clock, so that a re-run gives the same event.
            desk.Notify(AlertKind.TurbineSilent, null, newest.AddMinutes(minutes), new(
                1,
                Severity.Warning,
                $"No record has arrived for {minutes} minutes. The last was stamped {newest.UtcDateTime:yyyy-MM-dd HH:mm} UTC.",
                "Check the gateway, its link and the turbine's power supply. Nothing is monitored until records arrive.",
                new() { ["minutes"] = minutes }));
        }

        return new(desk.Book == state.Alerts ? state : state with { Alerts = desk.Book }, Outcome.Accepted, desk.Events);
    }

    private TurbineProfile ProfileOf(string turbine) => _known.GetValueOrDefault(turbine, _others);

    /// <summary>
    /// Carries a state over to new models. The averages are evidence about the part, so they go on. An offset belongs to the old
    /// model, so it is learnt again, unless that would make a standing trend normal.
    /// </summary>
    private static TurbineState Adopt(TurbineState state, TurbineProfile profile, AlertDesk desk, DateTimeOffset time)
    {
        if (state.Model == profile.BundleId && !state.Sensors.IsEmpty && state.Components.Length == profile.Models.Temperatures.Length)
        {
            return state;
        }

        bool borrows = profile.BorrowsModels && profile.Preset != Preset.Paper;
        TurbineState adopted = state with
        {
            Model = profile.BundleId,
            Sensors = profile.Screen.Adopt(state.Sensors),
            Components = [.. profile.Models.Temperatures.Select(model => Carry(model.Signal))],
        };
        foreach (StandingAlert alert in state.Alerts.Standing.Where(alert => alert.Signal is not null
            && adopted.Sensors.All(watch => watch.Signal != alert.Signal)))
        {
            desk.Clear(alert.Kind, alert.Signal, time, "The new models do not monitor this component.", evenIfShelved: true);
        }

        return adopted;

        ComponentWatch Carry(string signal) => state.Components.FirstOrDefault(watch => watch.Signal == signal) is ComponentWatch old
            ? old with
            {
                Heat = HeatWatch.Start,
                Baseline = !borrows && !(old.Rebaselined?.Time > profile.Models.Healthy.From) ? default
                    : desk.Level(AlertKind.TemperatureTrend, signal) > 0 ? old.Baseline
                    : Baseline.Learning,
            }
            : ComponentWatch.Start(signal, borrows);
    }
}
