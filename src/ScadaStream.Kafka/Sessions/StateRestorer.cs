using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Processing;

namespace ScadaStream.Kafka.Sessions;

/// <summary>Reads partitions of the state topic to their true end, a slice at a time, so that the group's polls go on meanwhile.</summary>
internal sealed class StateRestorer : IDisposable
{
    private const int MessagesInASlice = 5_000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Dictionary<int, Restore> _restores = [];
    private readonly string _topic;
    private readonly ILogger _logger;
    private readonly IConsumer<byte[]?, byte[]?> _reader;

    // A read_committed client is told that a partition ends where an open transaction begins. That may be the last owner's, about
    // to commit, so the end is asked for by a client that sees past it. The reader gets there only once the transaction has ended.
    private readonly IConsumer<byte[]?, byte[]?> _endFinder;

    private readonly Lazy<byte[]?> _otherCount;

    public StateRestorer(KafkaClients clients, string group, int total, ILogger logger)
    {
        _topic = clients.Topics.State;
        _logger = logger;
        _reader = clients.Consumer(new() { GroupId = group, EnablePartitionEof = true, FetchWaitMaxMs = 20 });
        _endFinder = clients.Consumer(new() { GroupId = group, IsolationLevel = IsolationLevel.ReadUncommitted });

        // This mode does not remember a failure.
        _otherCount = new(
            () => PartitionHistory.OtherCount(clients, group, [.. Enumerable.Range(0, total).Where(IsWritten)], total),
            LazyThreadSafetyMode.PublicationOnly);
    }

    public bool Busy => _restores.Count > 0;

    /// <summary>Where a partition of any topic starts and ends, open transactions included.</summary>
    public WatermarkOffsets Span(string topic, int partition) => _endFinder.QueryWatermarkOffsets(new(topic, partition), Patience);

    public void Begin(int partition) => _restores[partition] = new();

    public void Cancel(int partition)
    {
        if (_restores.Remove(partition, out Restore? restore) && restore.Reading)
            _reader.IncrementalUnassign([new(_topic, partition)]);
    }

    /// <summary>Reads what has arrived, and hands over each partition that is complete.</summary>
    public void Advance(OwnedPartitions partitions)
    {
        try
        {
            foreach ((int partition, Restore restore) in _restores.Where(entry => !entry.Value.Reading).ToList())
                StartReading(partitions, partition, restore);
        }
        catch (KafkaException failure) when (!failure.Error.IsFatal)
        {
            _logger.ReadFailed(failure.Message);
        }

        // An error here may stand for a snapshot that was skipped, so it is left to end the session.
        for (int i = 0; i < MessagesInASlice && _reader.Consume(TimeSpan.Zero) is { } result; i++)
        {
            if (!_restores.TryGetValue(result.Partition, out Restore? restore) || !restore.Reading)
                continue;
            if (result.Message?.Key is { } key)
                restore.Keep(Encoding.UTF8.GetString(key), result.Message.Value);

            // A transaction's marker is never delivered, so the last step to the end may show only in the end-of-partition event.
            if (result.Offset.Value + (result.IsPartitionEOF ? 0 : 1) >= restore.End)
                Finish(partitions, result.Partition, restore);
        }
    }

    public void Dispose()
    {
        _reader.Dispose();
        _endFinder.Dispose();
    }

    private bool IsWritten(int partition) => Span(_topic, partition) is { } span && span.High.Value > span.Low.Value;

    private void StartReading(OwnedPartitions partitions, int partition, Restore restore)
    {
        WatermarkOffsets span = Span(_topic, partition);
        if (span.High.Value == span.Low.Value)
        {
            Finish(partitions, partition, restore);
            return;
        }

        _reader.IncrementalAssign([new TopicPartitionOffset(_topic, partition, Offset.Beginning)]);
        restore.End = span.High.Value;
    }

    private void Finish(OwnedPartitions partitions, int partition, Restore restore)
    {
        // A partition that was added stops like the old ones, or the turbines that moved to it would start from nothing.
        if (!restore.Snapshots.ContainsKey(PartitionLedger.PartitionCount) && _otherCount.Value is { } count)
            restore.Keep(PartitionLedger.PartitionCount, count);
        Cancel(partition);
        partitions.Restore(partition, restore.Snapshots);
    }

    private sealed class Restore
    {
        public Dictionary<string, byte[]> Snapshots { get; } = new(StringComparer.Ordinal);

        public long? End { get; set; }

        public bool Reading => End is not null;

        /// <param name="snapshot">Null is a tombstone, with which an administrator makes the service forget a turbine.</param>
        public void Keep(string turbine, byte[]? snapshot)
        {
            if (snapshot is null)
                Snapshots.Remove(turbine);
            else
                Snapshots[turbine] = snapshot;
        }
    }
}
