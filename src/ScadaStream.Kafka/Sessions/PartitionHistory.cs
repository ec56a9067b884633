using System.Text;
using Confluent.Kafka;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Processing;

namespace ScadaStream.Kafka.Sessions;

/// <summary>
/// An added partition looks just like one of a new installation, so the others are asked how many there were when they began.
/// That is the first entry that each writes, and so little is read.
/// </summary>
internal static class PartitionHistory
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly byte[] CountKey = Encoding.UTF8.GetBytes(PartitionLedger.PartitionCount);

    /// <param name="written">The partitions of the state topic that are not empty.</param>
    /// <returns>A ledger entry with another count than <paramref name="total"/>, or null when there is none.</returns>
    public static byte[]? OtherCount(KafkaClients clients, string group, HashSet<int> written, int total)
    {
        if (written.Count == 0)
            return null;

        string topic = clients.Topics.State;
        using IConsumer<byte[]?, byte[]?> reader =
            clients.Consumer(new() { GroupId = group, EnablePartitionEof = true, FetchWaitMaxMs = 20, QueuedMaxMessagesKbytes = 4096 });
        reader.IncrementalAssign(written.Select(partition => new TopicPartitionOffset(topic, partition, Offset.Beginning)));
        for (HashSet<int> unread = [.. written]; unread.Count > 0;)
        {
            ConsumeResult<byte[]?, byte[]?> result = reader.Consume(Patience)
                ?? throw new KafkaException(new Error(ErrorCode.Local_TimedOut, $"Nothing arrives from {topic}."));
            byte[]? entry = result.Message is { } message && message.Key.AsSpan().SequenceEqual(CountKey) ? message.Value : null;
            if (entry is not null && Differs(entry, total))
                return entry;
            if ((entry is not null || result.IsPartitionEOF) && unread.Remove(result.Partition))
                reader.IncrementalUnassign([result.TopicPartition]);
        }

        return null;
    }

    private static bool Differs(byte[] entry, int total)
    {
        try
        {
            return PartitionLedger.Read(entry) != total;
        }
        catch (InvalidDataException)
        {
            // Its own partition stops for that, and says so.
            return false;
        }
    }
}
