using System.Globalization;

namespace ScadaStream.Kafka.Topics;

/// <summary>How a topic is created.</summary>
/// <param name="RetentionDays">Null for a compacted topic, which keeps each key's newest message for ever.</param>
internal sealed record TopicPlan(string Name, int Partitions, int? RetentionDays)
{
    public const int DefaultPartitions = 6;

    public bool Compacted => RetentionDays is null;

    public static TopicPlan[] All(TopicNames topics, int partitions) =>
    [
        new(topics.Records, partitions, 30),

        // Every instance reads all commands, and one partition keeps them in one order whichever client sent them.
        new(topics.Commands, 1, 30),
        new(topics.Assessments, partitions, 30),
        new(topics.Daily, partitions, 730),
        new(topics.Alerts, partitions, 730),
        new(topics.Status, partitions, null),
        new(topics.Rejects, partitions, 30),
        new(topics.State, partitions, null),
    ];

    public Dictionary<string, string> Configuration() => RetentionDays is int days
        ? new() { ["cleanup.policy"] = "delete", ["retention.ms"] = Milliseconds(TimeSpan.FromDays(days)) }

        // The open segment is never compacted, so small segments keep a restore short.
        : new() { ["cleanup.policy"] = "compact", ["segment.bytes"] = "33554432", ["segment.ms"] = Milliseconds(TimeSpan.FromHours(6)) };

    private static string Milliseconds(TimeSpan span) => ((long)span.TotalMilliseconds).ToString(CultureInfo.InvariantCulture);
}
