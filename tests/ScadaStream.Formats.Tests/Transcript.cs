using System.Buffers;
using System.Text;
using ScadaStream.Core.Monitoring;
using ScadaStream.Formats.Wire;

namespace ScadaStream.Formats.Tests;

/// <summary>Outputs as a subscriber would get them.</summary>
internal static class Transcript
{
    public static string Json<T>(T value, Action<T, IBufferWriter<byte>> write)
    {
        ArrayBufferWriter<byte> bytes = new();
        write(value, bytes);
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    public static List<string> Of(IEnumerable<MonitorStep> steps) => [.. steps.SelectMany(step => (string[])
    [
        step.Outcome.ToString(),
        step.Assessment is null ? "" : Json(step.Assessment, WireJson.Write),
        step.Daily is null ? "" : Json(step.Daily, WireJson.Write),
        step.State.Status() is { } status ? Json(status, WireJson.Write) : "",
        .. step.Alerts.Select(alert => Json(alert, WireJson.Write)),
    ])];
}
