using ScadaStream.Cli.Terminal;
using ScadaStream.Core.Alerts;
using ScadaStream.Core.Monitoring;
using ScadaStream.Formats.Wire;

namespace ScadaStream.Cli.Replay;

/// <summary>What a replay judged and raised, turbine by turbine.</summary>
internal sealed class ReplaySummary
{
    private readonly Dictionary<string, Counts> _turbines = [];

    public void Add(MonitorStep step)
    {
        Counts counts = _turbines.TryGetValue(step.State.Turbine, out Counts? known) ? known : _turbines[step.State.Turbine] = new();
        if (step.Assessment is Assessment assessment)
        {
            counts.Records++;
            counts.Power += assessment.Power.Envelope is null ? 0 : 1;
            counts.Filled += assessment.Power.Reconstructed is null ? 0 : 1;
            counts.Temperatures += assessment.Temperatures.IsEmpty ? 0 : 1;
            counts.Models ??= assessment.Flags.Contains(Flags.FarmModel) ? "farm's" : assessment.Flags.Contains(Flags.PhysicalModel) ? "physical" : null;
        }

        foreach (AlertEvent alert in step.Alerts)
        {
            if (alert.Transition == AlertTransition.Raised)
            {
                counts.Raised[alert.Kind] = counts.Raised.GetValueOrDefault(alert.Kind) + 1;
            }
        }
    }

    public void Print(TurbineMonitor monitor) => Screens.Table(
        ["Turbine", "Models", "Alerts raised", "Records", "Power judged", "Temperatures judged", "Power filled"],
        names: 3,
        _turbines.OrderBy(turbine => turbine.Key, StringComparer.Ordinal).Select(turbine => Row(turbine.Key, turbine.Value, monitor)));

    private static string[] Row(string turbine, Counts counts, TurbineMonitor monitor) =>
    [
        turbine,
        counts.Models ?? (monitor.Bundle.Turbines.ContainsKey(turbine) ? "own" : "none"),
        counts.Raised.Count == 0 ? "none" : string.Join(", ", counts.Raised.Select(kind => $"{kind.Value} {WireJson.Name(kind.Key)}")),
        $"{counts.Records:N0}", $"{counts.Power:N0}", $"{counts.Temperatures:N0}", $"{counts.Filled:N0}",
    ];

    private sealed class Counts
    {
        public long Records { get; set; }

        public long Power { get; set; }

        public long Temperatures { get; set; }

        public long Filled { get; set; }

        public string? Models { get; set; }

        public SortedDictionary<AlertKind, int> Raised { get; } = [];
    }
}
