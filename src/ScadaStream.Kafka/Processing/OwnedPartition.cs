using ScadaStream.Formats.Snapshots;

namespace ScadaStream.Kafka.Processing;

/// <summary>One partition of the records, while this instance owns it.</summary>
internal sealed class OwnedPartition(int number)
{
    public int Number { get; } = number;

    public PartitionPhase Phase { get; set; } = PartitionPhase.Restoring;

    public bool Paused { get; set; }

    /// <summary>Committed state only. A batch keeps its changes to itself until its transaction has ended well.</summary>
    public Dictionary<string, StateSnapshot> Turbines { get; } = new(StringComparer.Ordinal);

    /// <summary>Messages stay here until they are committed, so an aborted batch is simply run again.</summary>
    public List<InputMessage> Backlog { get; } = [];
}

internal enum PartitionPhase
{
    Restoring,
    Running,

    /// <summary>Its state cannot be read. Starting afresh would throw away years of evidence, so it waits for a person.</summary>
    Stopped,
}
