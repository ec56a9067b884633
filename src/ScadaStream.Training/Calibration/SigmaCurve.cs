using ScadaStream.Core.Models;

namespace ScadaStream.Training.Calibration;

/// <summary>How an error's size varies with one condition.</summary>
internal static class SigmaCurve
{
    /// <summary>A point with few rows near it leans on the overall variance, as if that were this many rows.</summary>
    private const double PriorRows = 3;

    /// <summary>The root mean square of the errors near each point, with weights that fall to zero at its neighbours.</summary>
    public static Curve Fit(IReadOnlyList<(double X, double Error)> errors, double start, double step, int points, double floor)
    {
        double overall = errors.Average(row => row.Error * row.Error);
        double[] squares = new double[points], weights = new double[points];
        foreach ((double x, double error) in errors)
        {
            double position = Math.Clamp((x - start) / step, 0, points - 1);
            int left = Math.Min((int)position, points - 2);
            foreach ((int point, double weight) in (ReadOnlySpan<(int, double)>)[(left, left + 1 - position), (left + 1, position - left)])
            {
                squares[point] += weight * error * error;
                weights[point] += weight;
            }
        }

        return new(start, step, [.. squares.Select((sum, i) => Math.Max(floor, Math.Sqrt((sum + (PriorRows * overall)) / (weights[i] + PriorRows))))]);
    }
}
