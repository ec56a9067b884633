using System.Collections.Immutable;

namespace ScadaStream.Core.Temperature;

/// <summary>A counted day's mean residual, and how far above the expected its 95 % limit lay, in K.</summary>
internal readonly record struct TrendDay(double Residual, double Allowance);

/// <summary>The last two weeks of counted days, oldest first.</summary>
internal readonly record struct TrendWatch(ImmutableArray<TrendDay> Days)
{
    /// <summary>Wear lifts every day. Weather and cooling lift a few, so a trend must show on all but one day of the window.</summary>
    public const int Window = 5, Needed = 4;

    private const int Kept = 14;

    public static TrendWatch Start { get; } = new([]);

    /// <summary>The excess reached on <see cref="Needed"/> of the window's days; NaN until the window is full.</summary>
    public double Excess =>
        Days.Length < Window ? double.NaN : Days.TakeLast(Window).Select(day => day.Residual).OrderDescending().ElementAt(Needed - 1);

    /// <summary>The mean of the window so far; NaN before the first day.</summary>
    public double Mean => Days.IsEmpty ? double.NaN : Days.TakeLast(Window).Average(day => day.Residual);

    /// <summary>The excess of the fortnight's third-warmest day; NaN until there is a fortnight.</summary>
    public double Warmest => Days.Length < Kept ? double.NaN : Days.Select(day => day.Residual).OrderDescending().ElementAt(2);

    public TrendWatch Add(in TemperatureBand day) => new([.. Days.TakeLast(Kept - 1), new(day.Residual, day.Limits95.High - day.Expected)]);

    /// <summary>The 95 % limit over the window, so that a loose model needs more, and never less than the farm's setting.</summary>
    public double Threshold(double leastK) => Math.Max(leastK, Days.TakeLast(Window).Average(day => day.Allowance));
}
