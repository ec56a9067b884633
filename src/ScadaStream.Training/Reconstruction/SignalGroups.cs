using ScadaStream.Core.Reconstruction;
using ScadaStream.Core.Records;

namespace ScadaStream.Training.Reconstruction;

/// <summary>A history's signals, sorted into the groups that tend to be lost together.</summary>
/// <remarks>
/// A canonical name says what a signal is. A vendor's own signal joins the group of the canonical one that it follows most closely.
/// One that follows none, such as a voltage or a reactive power, is left out: no one can say what it will be lost with.
/// </remarks>
/// <param name="Electrical">Signals that follow power, the closest first, with their |correlation|.</param>
/// <param name="Speeds">Shaft speeds, canonical ones first.</param>
/// <param name="Temperatures">Canonical ones first, then by their |correlation| with power.</param>
internal sealed record SignalGroups(
    IReadOnlyList<(string Signal, double Correlation)> Electrical,
    IReadOnlyList<string> Winds,
    IReadOnlyList<string> Speeds,
    IReadOnlyList<string> Pitches,
    IReadOnlyList<string> Temperatures)
{
    private const int MaxRows = 2000;
    private const double LeastCoverage = 0.7;
    private const double TwinCorrelation = 0.95;
    private const double TemperatureCorrelation = 0.8;

    private static readonly string[] Anchors =
        [Signals.Power, Signals.WindSpeed, Signals.GeneratorSpeed, Signals.RotorSpeed, Signals.PitchAngle];

    public static IEnumerable<string> Names(IEnumerable<ScadaRecord> rows) =>
        rows.Select(row => row.Layout).Distinct().SelectMany(layout => layout.Names).Distinct().Order(StringComparer.Ordinal);

    public static SignalGroups Find(IReadOnlyList<FillSample> samples)
    {
        int stride = 1 + (samples.Count / MaxRows);
        ScadaRecord[] rows = [.. samples.Where((_, i) => i % stride == 0).Select(sample => sample.Record)];
        Dictionary<string, double[]> columns = [];
        foreach (string name in Names(rows))
        {
            if (Column(rows, name) is { } column)
            {
                columns[name] = column;
            }
        }

        if (!columns.TryGetValue(Signals.Power, out double[]? power))
        {
            return new([], [], [], [], []);
        }

        string[] names = [.. columns.Keys.Order(StringComparer.Ordinal)];
        string[] known = [.. Anchors.Where(columns.ContainsKey), .. names.Where(Signals.IsTemperature)];
        Dictionary<string, double> withPower = names.ToDictionary(name => name, name => Closeness(columns[name], power));
        (string Signal, string? Anchor)[] members =
        [
            .. known.Where(name => name != Signals.Power).Select(name => (name, (string?)name)),
            .. names.Except(known).OrderByDescending(name => withPower[name]).Select(name => (name, Follows(name))),
        ];

        return new(
            [.. Members(anchor => anchor == Signals.Power).Select(name => (name, withPower[name]))],
            Members(anchor => anchor == Signals.WindSpeed),
            Members(anchor => anchor is Signals.GeneratorSpeed or Signals.RotorSpeed),
            Members(anchor => anchor == Signals.PitchAngle),
            [.. Members(Signals.IsTemperature).OrderByDescending(Signals.IsTemperature).ThenByDescending(name => withPower[name])]);

        string[] Members(Func<string, bool> fits) =>
            [.. members.Where(each => each.Anchor is not null && fits(each.Anchor)).Select(each => each.Signal)];

        string? Follows(string name)
        {
            (string anchor, double closeness) =
                known.Select(each => (each, Closeness(columns[name], columns[each]))).MaxBy(pair => pair.Item2);
            bool thermal = Signals.IsTemperature(anchor);
            return Signals.Unit(name) != "" || closeness < (thermal ? TemperatureCorrelation : TwinCorrelation) ? null : anchor;
        }
    }

    /// <summary>The signal as a model's input, guarded against error codes if it is a vendor's own.</summary>
    public FillFeature Feature(string signal, IReadOnlyList<FillSample> samples) =>
        new(signal, Possible: VendorRange.Of(signal, samples.Select(sample => sample.Record[signal]), Temperatures.Contains(signal)));

    // Null when the signal is too often lost, or never moves. The extremes are clipped, so that one error code cannot hide a likeness.
    private static double[]? Column(ScadaRecord[] rows, string name)
    {
        double[] column = Array.ConvertAll(rows, row => row[name]);
        double[] sorted = Array.FindAll(column, double.IsFinite);
        if (sorted.Length < Math.Max(2, LeastCoverage * rows.Length))
        {
            return null;
        }

        Array.Sort(sorted);
        (double low, double high) = (sorted[sorted.Length / 200], sorted[^(1 + (sorted.Length / 200))]);
        return low < high ? Array.ConvertAll(column, value => Math.Clamp(value, low, high)) : null;
    }

    private static double Closeness(double[] a, double[] b) => Math.Abs(CorrelationScreen.Pearson(a, b));
}
