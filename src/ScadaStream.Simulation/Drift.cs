using ScadaStream.Core;
using ScadaStream.Core.Records;

namespace ScadaStream.Simulation;

/// <summary>A random quantity that wanders about zero and forgets its past: the Ornstein-Uhlenbeck process, one record a step.</summary>
internal sealed class Drift
{
    private readonly SeededRandom _random;
    private readonly double _kept;
    private readonly double _kick;
    private double _value;

    /// <param name="deviation">The standard deviation in the long run.</param>
    /// <param name="hours">The time in which the correlation falls to 1/e.</param>
    public Drift(SeededRandom random, double deviation, double hours)
    {
        _random = random;
        _kept = Math.Exp(-ScadaRecord.Interval.TotalHours / hours);
        _kick = deviation * Math.Sqrt(1 - (_kept * _kept));
        _value = deviation * random.NextNormal();
    }

    /// <summary>Zero mean and unit variance, triangular: several times cheaper than a normal draw, and with no freak values.</summary>
    public static double Noise(SeededRandom random) => Math.Sqrt(6) * (random.NextDouble() - random.NextDouble());

    public double Next() => _value = (_kept * _value) + (_kick * Noise(_random));
}
