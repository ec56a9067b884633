using ScadaStream.Core.Monitoring;
using ScadaStream.Formats.Wire;
using ScadaStream.Kafka.Topics;

namespace ScadaStream.Kafka.Processing;

/// <summary>What turns messages into outputs, whichever broker they come from. It belongs to one loop at a time.</summary>
internal sealed record Pipeline(
    RecordParser Parser, TurbineMonitor Monitor, TopicNames Topics, ProcessorOptions Options, TimeProvider Clock);
