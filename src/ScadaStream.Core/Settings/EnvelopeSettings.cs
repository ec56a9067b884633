using System.ComponentModel.DataAnnotations;

namespace ScadaStream.Core.Settings;

/// <summary>The shape of the fuzzy power envelope. The defaults are Singh's (sections 4.2 and 7.1).</summary>
internal sealed record EnvelopeSettings
{
    public EnvelopeUncertainty Uncertainty { get; init; } = EnvelopeUncertainty.Combined;

    /// <summary>How many α levels, evenly spaced from 0 to 1.</summary>
    [Range(2, 101)]
    public int Levels { get; init; } = 11;

    /// <summary>The share of the model's error that its triangle spans: 0.99 gives ±2.58σ.</summary>
    [Range(0.5, 0.9999)]
    public double Confidence { get; init; } = 0.99;

    /// <summary>In m/s.</summary>
    [Range(0.0, 5.0)]
    public double WindSpeedMargin { get; init; } = 0.5;

    /// <summary>In K.</summary>
    [Range(0.0, 20.0)]
    public double TemperatureMargin { get; init; } = 1;

    /// <summary>In hPa.</summary>
    [Range(0.0, 50.0)]
    public double PressureMargin { get; init; } = 1;

    /// <summary>In percentage points.</summary>
    [Range(0.0, 50.0)]
    public double HumidityMargin { get; init; } = 1;

    /// <summary>η in the physical envelope: electrical power over the rotor's.</summary>
    [Range(0.5, 1.0)]
    public double DrivetrainEfficiency { get; init; } = 0.92;
}

internal enum EnvelopeUncertainty
{
    Combined,
    Model,
    Measurement,
}
