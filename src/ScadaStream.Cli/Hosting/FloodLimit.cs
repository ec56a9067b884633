using Microsoft.Extensions.Logging;

namespace ScadaStream.Cli.Hosting;

/// <summary>Lets through a bounded number of each kind of warning or error a minute, and then says how many it left out.</summary>
internal sealed partial class FloodLimit(ILoggerFactory inner, TimeProvider clock) : ILoggerFactory
{
    public const int LinesInAMinute = 60;

    private readonly Dictionary<(string Category, int Event, LogLevel Level), Minute> _minutes = [];
    private readonly ILogger _own = inner.CreateLogger("ScadaStream.Log");

    public ILogger CreateLogger(string categoryName) => new Limited(this, inner.CreateLogger(categoryName), categoryName);

    public void AddProvider(ILoggerProvider provider) => inner.AddProvider(provider);

    public void Dispose()
    {
        lock (_minutes)
        {
            foreach (Minute minute in _minutes.Values)
                Close(minute);
            _minutes.Clear();
        }

        inner.Dispose();
    }

    [LoggerMessage(LogLevel.Warning, "{Count} more lines of the kind {Kind} were left out.")]
    private static partial void LogLeftOut(ILogger logger, long count, string kind);

    private bool Admit(string category, EventId kind, LogLevel level)
    {
        lock (_minutes)
        {
            Minute? minute = _minutes.GetValueOrDefault((category, kind.Id, level));
            if (minute is null || clock.GetElapsedTime(minute.Began).TotalMinutes >= 1)
            {
                Close(minute);
                _minutes[(category, kind.Id, level)] = minute = new(clock.GetTimestamp(), kind.Name ?? category);
            }

            return ++minute.Lines <= LinesInAMinute;
        }
    }

    private void Close(Minute? minute)
    {
        if (minute?.Lines > LinesInAMinute)
            LogLeftOut(_own, minute.Lines - LinesInAMinute, minute.Kind);
    }

    private sealed record Minute(long Began, string Kind)
    {
        public long Lines { get; set; }
    }

    private sealed class Limited(FloodLimit limit, ILogger logger, string category) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => logger.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => logger.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (logLevel is not (LogLevel.Warning or LogLevel.Error) || limit.Admit(category, eventId, logLevel))
                logger.Log(logLevel, eventId, state, exception, formatter);
        }
    }
}
