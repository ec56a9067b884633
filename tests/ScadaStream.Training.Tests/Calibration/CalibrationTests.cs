using ScadaStream.Core;
using ScadaStream.Training.Calibration;

namespace ScadaStream.Training.Tests.Calibration;

public sealed class CalibrationTests
{
    // The tolerances are three standard errors of a sample's 0.5 % quantile.
    [Theory]
    [InlineData(1000, 0.47)]
    [InlineData(400_000, 0.024)]
    public void With_one_normal_the_limits_tend_to_mu_plus_or_minus_z_sigma(int simulations, double sigmas)
    {
        var (limits95, limits99) = MonteCarloLimits.Simulate([new(0, Mean: 0.4, Sigma: 2.5, 0, 0)], simulations, seed: 3);

        Assert.Equal(0.4 - (1.96 * 2.5), limits95.Low, sigmas * 2.5);
        Assert.Equal(0.4 + (1.96 * 2.5), limits95.High, sigmas * 2.5);
        Assert.Equal(0.4 - (2.576 * 2.5), limits99.Low, sigmas * 2.5);
        Assert.Equal(0.4 + (2.576 * 2.5), limits99.High, sigmas * 2.5);
    }

    [Fact]
    public void Blocks_hold_out_every_row_once_and_never_part_of_a_week()
    {
        var splits = Splits.Blocks([.. Enumerable.Range(0, 7000).Select(i => ("T1", SampleRecords.At(i)))]);

        Assert.Equal(Enumerable.Range(0, 7000), splits.SelectMany(split => split.Test).Order());
        Assert.All(splits, split => Assert.Empty(split.Test.Select(row => row / 1008).Intersect(split.Train.Select(row => row / 1008))));
    }

    [Fact]
    public void Several_turbines_are_held_out_whole()
    {
        var splits = Splits.Blocks([.. Enumerable.Range(0, 400).Select(i => ($"T{i / 200}", SampleRecords.At(i % 200)))]);

        Assert.Equal([[0], [1]], splits.Select(split => split.Test.Select(row => row / 200).Distinct()));
    }

    [Fact]
    public void Sigma_follows_an_error_that_grows_with_the_condition()
    {
        SeededRandom random = new(1);
        var errors = Enumerable.Range(0, 50_000).Select(_ => 10 * random.NextDouble()).Select(x => (x, (1 + x) * random.NextNormal()))
            .ToList();

        var sigma = SigmaCurve.Fit(errors, 0, 1, 11, floor: 0.1);

        Assert.All((double[])[2, 4.5, 8], x => Assert.Equal(1 + x, sigma.At(x), 0.05 * (1 + x)));
    }
}
