using System.CommandLine;
using Serilog.Events;

namespace ScadaStream.Cli.Hosting;

/// <summary>The <c>--log-format</c> and <c>--log-level</c> options of the services.</summary>
internal sealed class LogOptions
{
    private readonly Option<string> _format = new Option<string>("--log-format")
    {
        Description = "The form of the log on standard error. [default: text in a terminal, json elsewhere]",
    }.AcceptOnlyFromAmong("json", "text");

    private readonly Option<string> _level = new Option<string>("--log-level")
    {
        Description = "The least that is logged. [default: info]",
    }.AcceptOnlyFromAmong("debug", "info", "warn", "error");

    public void AddTo(Command command)
    {
        command.Add(_format);
        command.Add(_level);
    }

    public bool Json(ParseResult parsed) => parsed.GetValue(_format) is string format ? format == "json" : Console.IsErrorRedirected;

    public LogEventLevel Level(ParseResult parsed) => parsed.GetValue(_level) switch
    {
        "debug" => LogEventLevel.Debug,
        "warn" => LogEventLevel.Warning,
        "error" => LogEventLevel.Error,
        _ => LogEventLevel.Information,
    };
}
