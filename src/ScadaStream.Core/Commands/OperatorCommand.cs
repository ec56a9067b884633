namespace ScadaStream.Core.Commands;

/// <summary>An operator's instruction to one turbine's monitor.</summary>
/// <param name="Id">Chosen by the sender. A command with an id that was seen lately is ignored.</param>
/// <param name="Alert">The episode, for every action but a rebaseline.</param>
/// <param name="Signal">The repaired component, for a rebaseline.</param>
/// <param name="Reason">Needed to shelve.</param>
/// <param name="Until">Needed to shelve.</param>
internal sealed record OperatorCommand(
    string Id,
    string Turbine,
    CommandAction Action,
    string By,
    DateTimeOffset Time,
    string? Alert = null,
    string? Signal = null,
    string? Reason = null,
    DateTimeOffset? Until = null);

internal enum CommandAction
{
    Ack,
    Shelve,
    Unshelve,
    Rebaseline,
}
