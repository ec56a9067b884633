using ScadaStream.Core;
using ScadaStream.Training.Learners;

namespace ScadaStream.Training.Tests.Learners;

public class LinearLearnerTests
{
    [Fact]
    public void Least_squares_finds_a_plane_despite_a_constant_a_repeated_and_a_tiny_input()
    {
        SeededRandom random = new(1);
        TrainingTable table = new(4);
        while (table.Count < 200)
        {
            var (big, tiny) = ((float)(1000 * random.NextDouble()), (float)(1e-5 * random.NextDouble()));
            table.Add([big, big, 7, tiny], 3 + (2.0 * big) - (4e7 * tiny));
        }

        Assert.Equal(3 + 1000 - 200, LinearLearner.Ordinary(table).Predict([500, 500, 7, 5e-6f]), 0.01);
    }

    // The four points are orthogonal with Σx² = n = 4. Ridge then scales a slope by 4 / (4 + α), and the lasso takes α off it.
    [Fact]
    public void Ridge_shrinks_every_slope_and_the_lasso_drops_the_weak_one()
    {
        TrainingTable table = new(2);
        foreach (var x in (float[][])[[-1, -1], [-1, 1], [1, -1], [1, 1]])
        {
            table.Add(x, 10 + (5 * x[0]) - (0.5 * x[1]));
        }

        var (ridge, lasso) = (LinearLearner.Ridge(table, 1), LinearLearner.Lasso(table, 1));

        Assert.Equal([10, 4, -0.4], ridge.Slopes.Prepend(ridge.Intercept).Select(value => Math.Round(value, 9)));
        Assert.Equal([10, 4, 0], lasso.Slopes.Prepend(lasso.Intercept).Select(value => Math.Round(value, 9)));
    }
}
