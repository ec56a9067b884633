using System.Collections.Immutable;
using MathNet.Numerics.Statistics;
using ScadaStream.Core.Models;
using ScadaStream.Core.Power;
using ScadaStream.Core.Reconstruction;
using ScadaStream.Core.Records;
using ScadaStream.Training.Learners;

namespace ScadaStream.Training.Reconstruction;

/// <summary>Fits one recipe. Each half of the data is predicted from the other for the errors; the model that is kept sees both.</summary>
internal static class FillFit
{
    private const int LeastRowsInHalf = 72;
    private const int LeastRowsInBand = 80;

    // Shares of the rating. The error grows from nothing at rest to its greatest on the steep part of the curve.
    private static readonly double[] BandEdges = [0.005, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9];

    /// <returns>Null when there are too few complete rows, or the inputs say next to nothing about power.</returns>
    public static FillModel? Fit(FillRecipe recipe, FillLearner learner, IReadOnlyList<FillSample> samples, Ratings ratings)
    {
        (TrainingTable table, List<(FillSample Sample, double TrendKw)> rows) = Tabulate(recipe, samples, ratings);
        ILookup<bool, int> halves = Enumerable.Range(0, rows.Count).ToLookup(row => rows[row].Sample.Fold);
        if (halves[false].Count() < LeastRowsInHalf || halves[true].Count() < LeastRowsInHalf)
        {
            return null;
        }

        Interval limits = PowerFiller.Limits(ratings);
        List<(double Predicted, double Error)> heldOut = [];
        foreach (IGrouping<bool, int> half in halves)
        {
            Regressor other = learner.Fit(table.Subset(halves[!half.Key]));
            foreach (int row in half)
            {
                double predicted = Math.Clamp(rows[row].TrendKw + other.Predict(table.Inputs[row]), limits.Low, limits.High);
                heldOut.Add((predicted, rows[row].Sample.Power - predicted));
            }
        }

        double mae = heldOut.Average(each => Math.Abs(each.Error));
        double median = rows.Select(row => row.Sample.Power).Median();
        bool informative = recipe.Wind is not null || mae < 0.9 * rows.Average(row => Math.Abs(row.Sample.Power - median));
        return informative ? new($"{learner.Name}/{recipe.Name}", recipe.Features, learner.Fit(table), mae, Bands(heldOut, ratings), recipe.Wind) : null;
    }

    private static (TrainingTable, List<(FillSample, double)>) Tabulate(FillRecipe recipe, IReadOnlyList<FillSample> samples, Ratings ratings)
    {
        TrainingTable table = new(recipe.Features.Length);
        List<(FillSample, double)> rows = [];
        ImmutableArray<string> changing = FillMemory.ChangingSignals(recipe.Features);
        foreach (FillSample sample in samples)
        {
            FillMemory before = changing.IsEmpty || sample.Previous is null ? FillMemory.Empty : FillMemory.Of(changing, sample.Previous);
            float[] inputs = new float[table.InputCount];
            if (recipe.Wind?.Contains(sample.Record[Signals.WindSpeed]) != false
                && FillFeature.TryCompute(recipe.Features.AsSpan(), before, sample.Record, inputs, out double trendKw)
                && PowerFiller.IsCredible(trendKw, ratings))
            {
                table.Add(inputs, sample.Power - trendKw);
                rows.Add((sample, trendKw));
            }
        }

        return (table, rows);
    }

    // Split conformal limits within each band of predicted power: the ⌊0.025 (n + 1)⌋-th error from each end (Vovk et al., 2005).
    private static ImmutableArray<FillErrorBand> Bands(List<(double Predicted, double Error)> heldOut, Ratings ratings)
    {
        List<FillErrorBand> bands = [];
        double from = PowerFiller.Limits(ratings).Low;
        foreach (double until in BandEdges.Select(share => share * ratings.PowerKw).Append(double.PositiveInfinity))
        {
            double[] errors = [.. heldOut.Where(each => from <= each.Predicted && each.Predicted < until).Select(each => each.Error)];
            bool last = double.IsInfinity(until);
            if (last || (errors.Length >= LeastRowsInBand && heldOut.Count(each => each.Predicted >= until) >= LeastRowsInBand))
            {
                Array.Sort(errors);
                int rank = (errors.Length + 1) / 40;
                bands.Add(new(from, Math.Min(0, errors[rank - 1]), Math.Max(0, errors[^rank])));
                from = until;
            }
        }

        return [.. bands];
    }
}
