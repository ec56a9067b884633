namespace ScadaStream.Kafka.Processing;

internal sealed record ProcessorOptions
{
    /// <summary>The most records in one transaction. A batch never waits to fill, so this matters only when catching up.</summary>
    public int MaxBatchRecords { get; init; } = 2_000;

    /// <summary>The most turbines that one instance remembers. Records of further ids are rejected, so that memory is bounded.</summary>
    public int MaxTurbines { get; init; } = 20_000;
}
