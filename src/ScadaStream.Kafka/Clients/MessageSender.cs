using Confluent.Kafka;

namespace ScadaStream.Kafka.Clients;

/// <summary>Writes through a producer with bounded memory, and lets no failed delivery pass unnoticed.</summary>
internal sealed class MessageSender
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100);

    private readonly IProducer<byte[]?, byte[]> _producer;
    private readonly Action<DeliveryReport<byte[]?, byte[]>>? _onDelivery;
    private volatile Error? _failure;

    /// <param name="transactional">A failed delivery fails the commit, so that no report is needed for each message.</param>
    public MessageSender(IProducer<byte[]?, byte[]> producer, bool transactional)
    {
        _producer = producer;
        _onDelivery = transactional ? null : OnDelivery;
    }

    /// <summary>Queues the message, and waits while the queue is full.</summary>
    public void Send(in OutputMessage output, CancellationToken cancellation)
    {
        Message<byte[]?, byte[]> message = output.ToKafka();
        var destination = new TopicPartition(output.Topic, output.Partition ?? Partition.Any);
        while (true)
        {
            ThrowIfFailed();
            try
            {
                _producer.Produce(destination, message, _onDelivery);
                return;
            }
            catch (KafkaException full) when (full.Error.Code == ErrorCode.Local_QueueFull)
            {
                cancellation.ThrowIfCancellationRequested();
                _producer.Flush(Slice);
            }
        }
    }

    /// <summary>Waits until the broker has answered for every message.</summary>
    public void Flush(CancellationToken cancellation)
    {
        while (_producer.Flush(Slice) > 0)
            cancellation.ThrowIfCancellationRequested();
        ThrowIfFailed();
    }

    private void OnDelivery(DeliveryReport<byte[]?, byte[]> report)
    {
        if (report.Error.IsError)
            _failure ??= report.Error;
    }

    private void ThrowIfFailed()
    {
        if (_failure is { } failure)
            throw new KafkaException(new Error(failure.Code, $"A message did not reach the broker: {failure.Reason}"));
    }
}
