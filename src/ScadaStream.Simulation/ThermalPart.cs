using ScadaStream.Core;
using ScadaStream.Core.Records;

namespace ScadaStream.Simulation;

/// <summary>Where a part's temperature settles, and how fast.</summary>
/// <param name="RestK">Above its surroundings at rest.</param>
/// <param name="LoadK">Added at rated power.</param>
/// <param name="SpeedK">Added at rated speed.</param>
/// <param name="Hours">The time constant.</param>
internal sealed record ThermalDesign(string Signal, double RestK, double LoadK, double SpeedK, double Hours)
{
    public static ThermalDesign Nacelle { get; } = new(Signals.NacelleTemperature, 9, 6, 2, 2);

    public static IReadOnlyList<ThermalDesign> Components { get; } =
    [
        new(Signals.GeneratorBearingNde, 8, 20, 14, 1.2),
        new(Signals.GeneratorBearingDe, 7, 17, 13, 1.2),
        new(Signals.GeneratorStator, 14, 55, 12, 0.7),
        new(Signals.GearboxBearing, 15, 14, 22, 0.5),
        new(Signals.GearboxOil, 16, 10, 14, 1.5),
        new(Signals.Transformer, 24, 42, 0, 2.5),
        new(Signals.HydraulicOil, 10, 5, 4, 2),
    ];
}

/// <summary>One part of one turbine, a little unlike the same part of the next.</summary>
internal sealed class ThermalPart(ThermalDesign design, SeededRandom random)
{
    private readonly double _offsetK = 0.6 * Drift.Noise(random);
    private readonly double _gain = 1 + (0.02 * Drift.Noise(random));
    private readonly double _response = 1 - Math.Exp(-ScadaRecord.Interval.TotalHours / design.Hours);
    private readonly Drift _unexplained = new(random, 0.6, hours: 4);
    private double? _celsius;

    /// <summary>Newton's law of cooling: each step closes a fixed share of the gap to the steady temperature.</summary>
    /// <param name="load">A share of the rated power. Friction grows with it, and copper losses with its square.</param>
    /// <param name="speed">A share of the rated speed.</param>
    public double Next(double surroundings, double load, double speed)
    {
        double heat = (design.LoadK * 0.5 * (load + (load * load))) + (design.SpeedK * speed);
        double steady = surroundings + design.RestK + _offsetK + (_gain * heat);
        _celsius = double.Lerp(_celsius ?? steady, steady, _response);
        return _celsius.Value + _unexplained.Next() + (0.15 * Drift.Noise(random));
    }
}
