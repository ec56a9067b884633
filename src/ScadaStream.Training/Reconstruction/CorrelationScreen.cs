using MathNet.Numerics.Statistics;
using ScadaStream.Core.Reconstruction;
using ScadaStream.Core.Records;
using ScadaStream.Training.Calibration;

namespace ScadaStream.Training.Reconstruction;

/// <summary>Leaves the inputs that say little of power and little of each other (the reconstruction paper, section 4).</summary>
/// <param name="Names">Power, then every signal that moves and is seldom lost, the closest to power first.</param>
/// <param name="Matrix">Pearson's r, in the order of the names.</param>
/// <param name="DroppedFor">For each name, the earlier one that it follows too closely; null for power and for an input.</param>
internal sealed record CorrelationScreen(string[] Names, double[][] Matrix, string?[] DroppedFor)
{
    public const double Limit = 0.8;

    private const double LeastCoverage = 0.95;
    private const int MaxRows = 10_000;

    public string[] Inputs => [.. Names.Where((_, i) => i > 0 && DroppedFor[i] is null).Take(FillModel.MaxFeatures)];

    /// <param name="records">Each has a power.</param>
    public static CorrelationScreen Of(IReadOnlyList<ScadaRecord> records)
    {
        ScadaRecord[] rows = Splits.Thin(records, MaxRows);
        double[] power = Array.ConvertAll(rows, row => row[Signals.Power]);
        (string Name, double[] Values)[] columns =
        [
            (Signals.Power, power),
            .. SignalGroups.Names(rows).Where(name => name != Signals.Power)
                .Select(name => (Name: name, Values: Array.ConvertAll(rows, row => row[name])))
                .Where(column => IsUsable(Array.FindAll(column.Values, double.IsFinite)))
                .OrderByDescending(column => Math.Abs(Pearson(column.Values, power))),
        ];
        double[][] lower = [.. columns.Select((a, i) => columns[..i].Select(b => Pearson(a.Values, b.Values)).Append(1).ToArray())];

        // The paper does not say which of a pair goes. Here the one that says more of power stays.
        string?[] droppedFor = new string?[columns.Length];
        for (int i = 1; i < columns.Length; i++)
        {
            droppedFor[i] = columns[..i].Where((_, j) => droppedFor[j] is null && Math.Abs(lower[i][j]) > Limit).FirstOrDefault().Name;
        }

        double[][] matrix = [.. lower.Select((_, i) => lower.Select((_, j) => lower[Math.Max(i, j)][Math.Min(i, j)]).ToArray())];
        return new([.. columns.Select(column => column.Name)], matrix, droppedFor);

        bool IsUsable(double[] known) => known.Length >= Math.Max(1, LeastCoverage * rows.Length) && known.Min() < known.Max();
    }

    /// <summary>Over the rows that have both; zero when either does not move.</summary>
    public static double Pearson(double[] a, double[] b)
    {
        int[] both = [.. Enumerable.Range(0, a.Length).Where(i => !double.IsNaN(a[i] + b[i]))];
        double r = Correlation.Pearson(Array.ConvertAll(both, i => a[i]), Array.ConvertAll(both, i => b[i]));
        return double.IsFinite(r) ? r : 0;
    }
}
