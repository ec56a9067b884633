using System.Collections.Immutable;
using ScadaStream.Core.Records;

namespace ScadaStream.Core.Settings;

/// <summary>What a farm file can say about a turbine. A rating left null is estimated from the data when training.</summary>
internal sealed record TurbineSettings
{
    public double? RatedPowerKw { get; init; }

    public double? RotorDiameterM { get; init; }

    /// <summary>In m/s. When null, the paper's 4 m/s.</summary>
    public double? CutInWindSpeed { get; init; }

    /// <summary>In m/s.</summary>
    public double? RatedWindSpeed { get; init; }

    /// <summary>The periods to train on. When empty, everything given.</summary>
    public ImmutableArray<TimeRange> Healthy { get; init; } = [];

    /// <summary>Periods left out of training.</summary>
    public ImmutableArray<TimeRange> Excluded { get; init; } = [];

    public EnvelopeSettings Envelope { get; init; } = new();

    public AlertThresholds Thresholds { get; init; } = new();

    public bool IsHealthyAt(DateTimeOffset time) =>
        (Healthy.IsEmpty || Healthy.Any(period => period.Contains(time))) && !Excluded.Any(period => period.Contains(time));
}
