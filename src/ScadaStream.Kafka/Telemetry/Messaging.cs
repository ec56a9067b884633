using ScadaStream.Kafka.Processing;

namespace ScadaStream.Kafka.Telemetry;

/// <summary>The attributes of OpenTelemetry's semantic conventions for messaging, which spans and metrics share.</summary>
internal static class Messaging
{
    /// <summary>The name of the meter and of the activity source.</summary>
    public const string Scope = "ScadaStream";

    public const string Partition = "messaging.destination.partition.id";

    public static KeyValuePair<string, object?>[] Process(Pipeline pipeline, string topic) =>
        Consumer(pipeline, "process", "process", topic);

    public static KeyValuePair<string, object?>[] Commit(Pipeline pipeline) =>
        Consumer(pipeline, "commit", "settle", pipeline.Topics.Records);

    public static KeyValuePair<string, object?>[] Send(string topic) => Operation("send", "send", topic);

    private static KeyValuePair<string, object?>[] Consumer(Pipeline pipeline, string name, string type, string topic) =>
        [.. Operation(name, type, topic), new("messaging.consumer.group.name", pipeline.Group)];

    private static KeyValuePair<string, object?>[] Operation(string name, string type, string topic) =>
    [
        new("messaging.system", "kafka"),
        new("messaging.operation.name", name),
        new("messaging.operation.type", type),
        new("messaging.destination.name", topic),
    ];
}
