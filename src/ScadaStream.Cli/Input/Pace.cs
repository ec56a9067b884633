using ScadaStream.Core;

namespace ScadaStream.Cli.Input;

/// <summary>Holds a stream of records to a rate. Turns count from the first, so a timer's lateness does not add up.</summary>
internal sealed class Pace(double perSecond, TimeProvider clock)
{
    private const double Slowest = 0.001;

    private readonly double _perSecond = perSecond >= Slowest && double.IsFinite(perSecond)
        ? perSecond
        : throw new UnusableInputException($"--rate must be at least {Slowest} records a second, not {perSecond}.");

    private long _start;
    private long _turns;

    /// <summary>Completes when the next record is due.</summary>
    public Task Next(CancellationToken cancellation)
    {
        if (_turns == 0)
            _start = clock.GetTimestamp();
        TimeSpan early = TimeSpan.FromSeconds(_turns++ / _perSecond) - clock.GetElapsedTime(_start);
        return early > TimeSpan.Zero ? Task.Delay(early, clock, cancellation) : Task.CompletedTask;
    }
}
