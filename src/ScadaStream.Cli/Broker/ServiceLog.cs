using System.Globalization;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Events;
using Serilog.Extensions.Logging;

namespace ScadaStream.Cli.Broker;

/// <summary>The log of a long-running command, on standard error.</summary>
internal static class ServiceLog
{
    public static ILoggerFactory Open(LogEventLevel minimum) => new SerilogLoggerFactory(
        new LoggerConfiguration()
            .MinimumLevel.Is(minimum)
            .WriteTo.Console(
                outputTemplate: "{UtcTimestamp:yyyy-MM-ddTHH:mm:ssZ} {Level:u3} {Message:lj}{NewLine}{Exception}",
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose)
            .CreateLogger(),
        dispose: true);
}
