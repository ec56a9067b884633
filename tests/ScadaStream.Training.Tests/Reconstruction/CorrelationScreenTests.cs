using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Training.Reconstruction;

namespace ScadaStream.Training.Tests.Reconstruction;

public class CorrelationScreenTests
{
    // With independent standard normals, r·p + √(1 − r²)·e has the correlation r with p.
    [Fact]
    public void Signals_that_follow_power_or_a_better_input_are_dropped_and_so_are_dead_and_patchy_ones()
    {
        SeededRandom random = new(1);
        SignalLayout layout = new(["close", "echo", "loose", "noise", "dead", "patchy", Signals.Power]);
        double Like(double value, double r) => (r * value) + (Math.Sqrt(1 - (r * r)) * random.NextNormal());
        var records = Enumerable.Range(0, 4000).Select(i =>
        {
            var power = random.NextNormal();
            var loose = Like(power, 0.76);
            return new ScadaRecord(
                "T1", default, layout,
                [Like(power, -0.84), Like(loose, -0.9), loose, Like(power, 0), 5, i % 2 == 0 ? i : double.NaN, power]);
        });

        var screen = CorrelationScreen.Of([.. records]);

        Assert.Equal([Signals.Power, "close", "loose", "echo", "noise"], screen.Names);
        Assert.Equal(new[] { null, Signals.Power, null, "loose", null }, screen.DroppedFor);
        Assert.Equal(["loose", "noise"], screen.Inputs);
        Assert.Equal(-0.9, screen.Matrix[2][3], 0.02);
    }
}
