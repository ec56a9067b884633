using System.Diagnostics.Tracing;
using Microsoft.Extensions.Logging;

namespace ScadaStream.Cli.Hosting;

/// <summary>Says once a minute that exports fail. The SDK tells only its event source, so a wrong endpoint would go unnoticed.</summary>
internal sealed partial class ExportFailures(ILogger logger, TimeProvider clock) : EventListener
{
    private readonly Lock _lock = new();
    private long? _told;

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "OpenTelemetry-Exporter-OpenTelemetryProtocol")
            EnableEvents(eventSource, EventLevel.Warning);
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        lock (_lock)
        {
            if (_told is long then && clock.GetElapsedTime(then).TotalMinutes < 1)
                return;
            _told = clock.GetTimestamp();
        }

        LogFailed(logger, eventData.EventName);
    }

    [LoggerMessage(LogLevel.Warning, "Telemetry does not reach the collector ({Cause}). The service goes on without it.")]
    private static partial void LogFailed(ILogger logger, string? cause);
}
