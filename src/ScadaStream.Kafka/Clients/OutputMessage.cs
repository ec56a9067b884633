using System.Text;
using Confluent.Kafka;

namespace ScadaStream.Kafka.Clients;

/// <summary>A message to write.</summary>
/// <param name="Key">The turbine's id, where it is known.</param>
/// <param name="Partition">Null to choose by the key.</param>
internal readonly record struct OutputMessage(
    string Topic, string? Key, byte[] Value, int? Partition = null, IReadOnlyList<(string Name, string Value)>? Headers = null)
{
    public Message<byte[]?, byte[]> ToKafka()
    {
        var message = new Message<byte[]?, byte[]> { Key = Key is null ? null : Encoding.UTF8.GetBytes(Key), Value = Value };
        foreach ((string name, string value) in Headers ?? [])
            (message.Headers ??= []).Add(name, Encoding.UTF8.GetBytes(value));
        return message;
    }
}
