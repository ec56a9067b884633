using ScadaStream.Core.Models;
using ScadaStream.Training.Learners;

namespace ScadaStream.Training.Reconstruction;

/// <summary>A way to fit a regressor, under the name that opens its models' names.</summary>
internal sealed record FillLearner(string Name, Func<TrainingTable, Regressor> Fit)
{
    // Leaves are small because a calm season has few records near the rating, and those matter most in kW.
    // A few inputs are learnt in fewer, longer steps than many.
    public static FillLearner Boosted { get; } = new("boosted", table => TreeLearner.Boost(
        table, table.InputCount <= 4 ? new(45, 16, 0.2, MinLeafRows: 5) : new(60, 16, 0.15, MinLeafRows: 3)));

    public static FillLearner LightBoosted { get; } =
        new("boosted", table => TreeLearner.Boost(table, new(20, 16, 0.35, MinLeafRows: 5)));

    /// <summary>The best of the reconstruction paper's three learners.</summary>
    public static FillLearner Forest { get; } = new("forest", table => TreeLearner.Forest(table, trees: 16, leaves: 64, minLeafRows: 5));
}
