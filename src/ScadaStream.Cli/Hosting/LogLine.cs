using System.Globalization;
using ScadaStream.Formats.Text;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Display;
using Serilog.Formatting.Json;

namespace ScadaStream.Cli.Hosting;

/// <summary>Writes an event as one line, of JSON or for a person. No text in it can begin another line or steer a terminal.</summary>
internal sealed class LogLine(bool json) : ITextFormatter
{
    private static readonly MessageTemplateTextFormatter Message = new("{Message:lj}", CultureInfo.InvariantCulture);
    private static readonly JsonValueFormatter Values = new(typeTagName: null);
    private static readonly string[] Levels = ["trace", "debug", "info", "warn", "error", "fatal"];

    public void Format(LogEvent logEvent, TextWriter output)
    {
        using var message = new StringWriter(CultureInfo.InvariantCulture);
        Message.Format(logEvent, message);
        string time = logEvent.Timestamp.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
        string level = Levels[(int)logEvent.Level];
        if (!json)
        {
            string failure = logEvent.Exception is { } exception ? $" {exception.ToString().ReplaceLineEndings(" ")}" : "";
            string trace = logEvent.TraceId is { } id ? $" trace_id={id}" : "";
            output.WriteLine(UserText.Printable($"{time} {level.ToUpperInvariant(),-5} {message}{failure}{trace}"));
            return;
        }

        List<LogEventProperty> fields = [];
        void Add(string name, object? value) => fields.AddRange(value is null ? [] : [new(name, new ScalarValue(value.ToString()))]);
        Add("time", time);
        Add("level", level);
        Add("message", message);
        Add("trace_id", logEvent.TraceId);
        Add("span_id", logEvent.SpanId);
        Add("exception", logEvent.Exception);
        fields.AddRange(logEvent.Properties.Select(property => new LogEventProperty(property.Key, property.Value)));
        Values.Format(new StructureValue(fields), output);
        output.WriteLine();
    }
}
