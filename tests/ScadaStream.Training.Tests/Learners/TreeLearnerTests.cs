using Microsoft.ML;
using Microsoft.ML.Data;
using ScadaStream.Core;
using ScadaStream.Training.Learners;

namespace ScadaStream.Training.Tests.Learners;

public sealed class TreeLearnerTests
{
    [Fact]
    public void The_served_trees_answer_as_FastTree_does()
    {
        SeededRandom random = new(1);
        TrainingTable table = new(3);
        for (var row = 0; row < 2000; row++)
        {
            float[] x = [random.Next(200) / 10f, (float)random.NextNormal(), random.Next(3)];
            table.Add(x, (Math.Min(x[0], 12) * x[0] * 10) + (40 * x[1] * x[2]));
        }

        var fitted = TreeLearner.FitBoosted(table, new());
        var served = TreeLearner.Convert(fitted, table);

        Assert.NotNull(served.Packed);
        Assert.All(
            fitted.Transform(TableView.Of(new MLContext(0), table)).GetColumn<float>("Score").Zip(table.Inputs),
            row => Assert.Equal(row.First, served.Predict(row.Second), 0.005));
    }

    [Fact]
    public void A_missing_value_cannot_enter_a_training_set()
    {
        Assert.Throws<ArgumentException>(() => new TrainingTable(2).Add([1, float.NaN], 1));
        Assert.Throws<ArgumentException>(() => new TrainingTable(2).Add([1, 2], double.NaN));
    }
}
