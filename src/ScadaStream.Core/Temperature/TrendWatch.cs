using System.Collections.Immutable;

namespace ScadaStream.Core.Temperature;

/// <summary>The latest counted days' mean residuals in K, oldest first.</summary>
internal readonly record struct TrendWatch(ImmutableArray<double> Days)
{
    public const int Week = 7;

    private const int Kept = 3 * Week;

    public static TrendWatch Start { get; } = new([]);

    public TrendWatch Add(double residual) => new([.. Days.AsSpan()[Math.Max(0, Days.Length - Kept + 1)..], residual]);

    /// <summary>The median of the last days, so that one hot day is no trend; NaN until there are that many.</summary>
    public double Median(int days)
    {
        if (Days.Length < days || days == 0)
        {
            return double.NaN;
        }

        Span<double> sorted = stackalloc double[days];
        Days.AsSpan()[^days..].CopyTo(sorted);
        sorted.Sort();
        return (sorted[(days - 1) / 2] + sorted[days / 2]) / 2;
    }

    /// <summary>The lowest of the last days; NaN until there are that many.</summary>
    public double Least(int days) => Days.Length < days ? double.NaN : Days.TakeLast(days).Min();
}
