namespace ScadaStream.Core.Alerts;

/// <summary>One transition of an alert.</summary>
/// <param name="Id">Names this event, and is the same on every re-run.</param>
/// <param name="Alert">Names the episode that its events share.</param>
/// <param name="Time">The event time at which the evidence was complete; for an operator's action, when they took it.</param>
/// <param name="By">The operator, when a command caused the event.</param>
/// <param name="Until">When a shelf expires.</param>
internal sealed record AlertEvent(
    string Id,
    string Alert,
    string Turbine,
    DateTimeOffset Time,
    AlertKind Kind,
    string? Signal,
    AlertTransition Transition,
    Severity Severity,
    string Message,
    string Action,
    IReadOnlyDictionary<string, double> Evidence,
    string? By = null,
    string? Reason = null,
    DateTimeOffset? Until = null);

internal enum AlertKind
{
    Underperformance,
    Overheating,
    TemperatureTrend,
    EndOfLife,
    SensorFault,
    PowerSignalLost,
    TurbineSilent,
}

internal enum AlertTransition
{
    Raised,
    Escalated,
    Cleared,
    Acknowledged,
    Shelved,
    Unshelved,
}

/// <summary>By urgency, as in ISA-18.2: plan for it, look today, act now.</summary>
internal enum Severity
{
    Advisory,
    Warning,
    Critical,
}
