using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using ScadaStream.Core;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Topics;

namespace ScadaStream.ControlRoom.Live;

internal enum Link
{
    /// <summary>Reading what the topics held before the start.</summary>
    Loading,
    Live,

    /// <summary>The broker does not answer, or lacks a topic.</summary>
    Down,
}

/// <param name="FromStart">False for a topic whose past is of no use.</param>
/// <param name="Forget">Is given the key of a tombstone.</param>
internal sealed record Subscription(
    string Topic, Action<byte[], DateTimeOffset> Take, bool FromStart = true, Action<string>? Forget = null);

/// <summary>Follows whole topics in no group, committed messages only, and outlasts any outage of the broker.</summary>
internal sealed partial class TopicFollower(KafkaClients clients, Subscription[] subscriptions, TimeProvider clock, ILogger logger)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ProbeEvery = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ProbePatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan DiscoverEvery = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, Subscription> _subscriptions = subscriptions.ToDictionary(subscription => subscription.Topic);
    private readonly HashSet<TopicPartition> _assigned = [], _unread = [];
    private volatile Link _link;
    private long _unreadable;

    public Link Link => _link;

    /// <exception cref="UnusableInputException">The client's settings are wrong, which waiting would not mend.</exception>
    public Task Start(CancellationToken stopping)
    {
        // A reader that retention overtakes goes on from the oldest message left: a gap in a chart is better than no console.
        IConsumer<byte[]?, byte[]?> consumer = clients.Consumer(new()
        {
            GroupId = $"{clients.Topics.Prefix}.console",
            IsolationLevel = IsolationLevel.ReadCommitted,
            EnablePartitionEof = true,
            QueuedMaxMessagesKbytes = 16 * 1024,
        });
        return Task.Factory.StartNew(
            () =>
            {
                using (consumer)
                    Follow(consumer, stopping);
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private void Follow(IConsumer<byte[]?, byte[]?> consumer, CancellationToken stopping)
    {
        long? discovered = null;
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                if (discovered is not long then || clock.GetElapsedTime(then) > DiscoverEvery)
                {
                    Discover(consumer);
                    discovered = clock.GetTimestamp();
                }

                // A consumer is as quiet when its broker is gone as when there is no news, so ask.
                consumer.QueryWatermarkOffsets(_assigned.First(), ProbePatience);
                if (_link == Link.Down)
                    LogBack(logger);
                for (long start = clock.GetTimestamp(); clock.GetElapsedTime(start) < ProbeEvery && !stopping.IsCancellationRequested;)
                {
                    _link = _unread.Count > 0 ? Link.Loading : Link.Live;
                    if (consumer.Consume(Poll) is { } message)
                        Take(message);
                }
            }
            catch (Exception failure) when (failure is KafkaException { Error.IsFatal: false } or UnusableInputException)
            {
                if (_link != Link.Down)
                    LogDown(logger, failure.Message);
                _link = Link.Down;
                stopping.WaitHandle.WaitOne(10 * Poll);
            }
        }
    }

    private void Discover(IConsumer<byte[]?, byte[]?> consumer)
    {
        using var admin = new TopicAdmin(clients);
        foreach ((string topic, int count) in admin.Require([.. _subscriptions.Keys]))
        {
            foreach (TopicPartition partition in Enumerable.Range(0, count).Select(number => new TopicPartition(topic, number)))
            {
                if (_assigned.Contains(partition))
                    continue;
                Offset first = _subscriptions[topic].FromStart
                    ? Offset.Beginning : consumer.QueryWatermarkOffsets(partition, ProbePatience).High;
                consumer.IncrementalAssign([new TopicPartitionOffset(partition, first)]);
                _assigned.Add(partition);
                _unread.Add(partition);
            }
        }
    }

    private void Take(ConsumeResult<byte[]?, byte[]?> result)
    {
        try
        {
            if (result.IsPartitionEOF)
                _unread.Remove(result.TopicPartition);
            else if (result.Message.Value is { } value)
                _subscriptions[result.Topic].Take(value, result.Message.Timestamp.UtcDateTime);
            else if (result.Message.Key is { } key)
                _subscriptions[result.Topic].Forget?.Invoke(Encoding.UTF8.GetString(key));
        }
        catch (Exception odd) when (odd is not OutOfMemoryException)
        {
            // The message stays on its topic, so a fault that ended the reader would end it again at every start.
            if (long.IsPow2(++_unreadable))
                LogUnreadable(logger, result.Topic, result.Partition.Value, result.Offset.Value, _unreadable);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The console cannot read its topics, and keeps trying: {Cause}")]
    private static partial void LogDown(ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "The console is reading its topics again.")]
    private static partial void LogBack(ILogger logger);

    [LoggerMessage(LogLevel.Warning, "{Topic}[{Partition}]@{Offset} is not what that topic carries, and was passed over ({Count} so far).")]
    private static partial void LogUnreadable(ILogger logger, string topic, int partition, long offset, long count);
}
