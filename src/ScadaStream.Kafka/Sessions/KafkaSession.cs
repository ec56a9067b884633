using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Processing;
using ScadaStream.Kafka.Topics;

namespace ScadaStream.Kafka.Sessions;

/// <summary>A session with a real broker: a member of the consumer group, a reader of state and a transactional producer.</summary>
internal sealed class KafkaSession : IBrokerSession
{
    // How long the batch in hand may still take to commit once a shutdown has begun.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan CloseWait = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RestoreWait = TimeSpan.FromMilliseconds(5);

    private readonly string _records;
    private readonly ILogger _logger;
    private readonly CancellationTokenSource _giveUp = new();
    private readonly CancellationTokenRegistration _onStopping;
    private readonly TransactionalWriter _writer;
    private readonly StateRestorer _restorer;
    private readonly IConsumer<byte[]?, byte[]?> _consumer;
    private readonly HashSet<int> _paused = [];

    // The consumer calls its handlers from inside Consume and Close, with no way to pass an argument.
    private OwnedPartitions? _partitions;

    private KafkaSession(KafkaClients clients, SessionOptions options, ILogger logger, CancellationToken stopping)
    {
        _records = clients.Topics.Records;
        _logger = logger;
        _writer = new(clients, options.TransactionalId, _giveUp.Token);
        _restorer = new(clients, options.Group, logger);
        _consumer = clients.Consumer(
            new() { GroupId = options.Group, PartitionAssignmentStrategy = PartitionAssignmentStrategy.CooperativeSticky },
            builder => builder
                .SetPartitionsAssignedHandler((_, assigned) => assigned.ForEach(added => Assign(added.Partition)))
                .SetPartitionsRevokedHandler((_, revoked) => revoked.ForEach(gone => Remove(gone.Partition)))
                .SetPartitionsLostHandler((_, lost) => lost.ForEach(gone => Remove(gone.Partition))));
        _onStopping = stopping.Register(() => _giveUp.CancelAfter(Grace));
    }

    /// <summary>Checks the topics and joins the group.</summary>
    public static KafkaSession Open(KafkaClients clients, SessionOptions options, ILogger logger, CancellationToken stopping)
    {
        using (var admin = new TopicAdmin(clients))
            admin.Check();
        stopping.ThrowIfCancellationRequested();

        var session = new KafkaSession(clients, options, logger, stopping);
        try
        {
            session._writer.Initialise();
            session._consumer.Subscribe(session._records);
            return session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    public void Poll(OwnedPartitions partitions, int maxRecords, TimeSpan wait)
    {
        _partitions = partitions;
        if (_restorer.Busy && wait > RestoreWait)
            wait = RestoreWait;
        try
        {
            for (int i = 0; i < maxRecords && _consumer.Consume(i == 0 ? wait : TimeSpan.Zero) is { } result; i++)
                partitions.Receive(new(result.Partition, result.Offset, result.Message.Key, result.Message.Value));
        }
        catch (ConsumeException failure) when (!failure.Error.IsFatal && failure.Error.Code != ErrorCode.Local_Fatal)
        {
            _logger.ReadFailed(failure.Message);
        }

        _restorer.Advance(partitions);
    }

    public void SetPaused(int partition, bool paused)
    {
        if (paused && _paused.Add(partition))
            _consumer.Pause([new(_records, partition)]);
        else if (!paused && _paused.Remove(partition))
            _consumer.Resume([new(_records, partition)]);
    }

    public void Send(in OutputMessage output) => _writer.Send(output);

    public void Commit(IReadOnlyList<OutputMessage> states, IReadOnlyDictionary<int, long> nextOffsets)
    {
        foreach (OutputMessage state in states)
            _writer.Send(state);
        TopicPartitionOffset[] offsets = [.. nextOffsets.Select(next => new TopicPartitionOffset(_records, next.Key, next.Value))];
        _writer.Commit(offsets, _consumer.ConsumerGroupMetadata);
    }

    /// <summary>With the broker away, librdkafka is slow to close. That must hold up neither a shutdown nor the next session.</summary>
    public void Dispose()
    {
        _onStopping.Dispose();
        _giveUp.Dispose();
        var closing = new Thread(Close) { IsBackground = true, Name = "Kafka session close" };
        closing.Start();
        closing.Join(CloseWait);
    }

    private void Close()
    {
        try
        {
            _consumer.Close();
        }
        catch (KafkaException)
        {
            // Leaving in good order only spares the group its wait for the session timeout.
        }

        _consumer.Dispose();
        _restorer.Dispose();
        _writer.Dispose();
    }

    private void Assign(int partition)
    {
        _partitions?.Assign(partition);
        _restorer.Begin(partition);
    }

    private void Remove(int partition)
    {
        // librdkafka would remember the pause if the partition came back.
        SetPaused(partition, false);
        _restorer.Cancel(partition);
        _partitions?.Remove(partition);
    }
}
