using System.Collections.Immutable;
using ScadaStream.Kafka.Topics;

namespace ScadaStream.Kafka.Clients;

/// <summary>Where the broker is, and which topics on it are ours.</summary>
internal sealed record BrokerSettings(string Bootstrap, TopicNames Topics)
{
    /// <summary>librdkafka settings for every client. They replace our tuning, but not the settings that delivery rests on.</summary>
    public ImmutableDictionary<string, string> ClientSettings { get; init; } = [];

    /// <summary>Leaves out <see cref="ClientSettings"/>, which may hold secrets.</summary>
    public override string ToString() => Bootstrap;
}
