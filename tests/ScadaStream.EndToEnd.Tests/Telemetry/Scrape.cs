using System.Globalization;

namespace ScadaStream.EndToEnd.Tests.Telemetry;

/// <summary>A page in Prometheus's text format.</summary>
internal sealed record Scrape(string Text)
{
    /// <param name="labels">Each as it is written, such as <c>outcome="late"</c>, or a part of that.</param>
    public IEnumerable<string> Series(string name, params string[] labels) => Text.Split('\n')
        .Where(line => line.Split('{', ' ')[0] == name && labels.All(label => line.Contains(label, StringComparison.Ordinal)));

    public double Sum(string name, params string[] labels) => Series(name, labels).Sum(line => double.Parse(
        line[Math.Max(name.Length, line.LastIndexOf('}') + 1)..].Trim().Split(' ')[0], CultureInfo.InvariantCulture));
}
