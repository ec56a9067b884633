using System.Collections.Immutable;
using ScadaStream.Core.Alerts;
using ScadaStream.Core.Screening;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Monitoring;

/// <summary>A turbine's present condition, for subscribers that arrive late.</summary>
/// <param name="Time">The stamp of its newest record.</param>
/// <param name="Power">In kW; the reconstructed value when <paramref name="PowerReconstructed"/>.</param>
/// <param name="Worst">The component that has run furthest above normal over the last days.</param>
internal sealed record TurbineStatus(
    string Turbine,
    DateTimeOffset Time,
    string Model,
    OperatingState State,
    double? Power,
    bool PowerReconstructed,
    double? ExpectedPower,
    WorstComponent? Worst,
    ImmutableArray<AlertStatus> Alerts,
    IReadOnlyDictionary<string, Rebaselining> Rebaselined);

internal sealed record WorstComponent(string Signal, double ExcessK);

/// <summary>A standing alert. <paramref name="Message"/> is that of its latest notice.</summary>
internal sealed record AlertStatus(
    string Alert,
    AlertKind Kind,
    string? Signal,
    Severity Severity,
    DateTimeOffset Since,
    string Message,
    string Action,
    string? AcknowledgedBy,
    DateTimeOffset? ShelvedUntil);
