using System.ComponentModel.DataAnnotations;

namespace ScadaStream.Core.Settings;

/// <summary>Where alerts begin. Each clears well inside its threshold, so that it does not chatter.</summary>
internal sealed record AlertThresholds
{
    /// <summary>The cumulative average of daily exceedances of the 95 % limits (Tartt, section 4.3).</summary>
    [Range(0.001, 50.0)]
    public double EndOfLife95K { get; init; } = 0.15;

    /// <summary>The same for the 99 % limits.</summary>
    [Range(0.001, 50.0)]
    public double EndOfLife99K { get; init; } = 0.10;

    /// <summary>The days that the cumulative average must span before it can raise an alert.</summary>
    [Range(1, 3650)]
    public int EndOfLifeMinDays { get; init; } = 90;

    /// <summary>The least rise above normal, held for days, that is a trend.</summary>
    [Range(0.5, 50.0)]
    public double TrendK { get; init; } = 3;

    /// <summary>The least sudden rise above normal that is overheating.</summary>
    [Range(2.0, 100.0)]
    public double OverheatingK { get; init; } = 15;

    /// <summary>The loss of energy, as a share of the expected, that the monitor is tuned to find.</summary>
    [Range(0.01, 0.9)]
    public double PowerLossShare { get; init; } = 0.10;

    /// <summary>How long a turbine may send nothing.</summary>
    [Range(1, 525_600)]
    public int SilentMinutes { get; init; } = 60;
}
