using Confluent.Kafka;
using ScadaStream.Kafka.Topics;

namespace ScadaStream.Kafka.Clients;

/// <summary>Follows whole topics from their start, in no group. It throws if retention overtakes it, rather than skip.</summary>
internal sealed class TopicReader : IDisposable
{
    private readonly IConsumer<byte[]?, byte[]?> _consumer;

    public TopicReader(KafkaClients clients, params string[] topics)
    {
        using var admin = new TopicAdmin(clients);
        Dictionary<string, int> partitions = admin.Require(topics);
        _consumer = clients.Consumer(new() { GroupId = $"{clients.Topics.Prefix}.reader", AutoOffsetReset = AutoOffsetReset.Error });
        _consumer.Assign(partitions.SelectMany(topic =>
            Enumerable.Range(0, topic.Value).Select(partition => new TopicPartitionOffset(topic.Key, partition, Offset.Beginning))));
    }

    /// <summary>The next committed message, or null when none came in time.</summary>
    public ConsumeResult<byte[]?, byte[]?>? Read(TimeSpan wait) => _consumer.Consume(wait);

    public void Dispose() => _consumer.Dispose();
}
