using Microsoft.Extensions.Logging;

namespace ScadaStream.Kafka.Processing;

/// <summary>Every line that the processor logs. None is written for a single record.</summary>
internal static partial class ProcessorLog
{
    [LoggerMessage(LogLevel.Information, "Partition {Partition} is running, with the state of {Turbines} turbines restored.")]
    public static partial void PartitionRestored(this ILogger logger, int partition, int turbines);

    [LoggerMessage(LogLevel.Information, "Partition {Partition} is given up.")]
    public static partial void PartitionRemoved(this ILogger logger, int partition);

    [LoggerMessage(LogLevel.Critical, "Partition {Partition} is stopped, because the state of turbine {Turbine} is unreadable: {Cause}")]
    public static partial void PartitionStopped(this ILogger logger, int partition, string turbine, string cause);

    [LoggerMessage(LogLevel.Warning, "A batch was aborted and will be run again: {Cause}")]
    public static partial void BatchAborted(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Warning, "Connecting afresh, to go on from the last commit: {Cause}")]
    public static partial void SessionLost(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Warning, "Reading will be tried again: {Cause}")]
    public static partial void ReadFailed(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "Stopped. Records assessed: {Assessed}, resent: {Resent}, rejected: {Rejected}.")]
    public static partial void Stopped(this ILogger logger, long assessed, long resent, long rejected);
}
