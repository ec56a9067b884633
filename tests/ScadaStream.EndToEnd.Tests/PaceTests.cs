using Microsoft.Extensions.Time.Testing;
using ScadaStream.Cli.Input;
using ScadaStream.Core;

namespace ScadaStream.EndToEnd.Tests;

public sealed class PaceTests
{
    private readonly FakeTimeProvider _clock = new();

    [Fact]
    public async Task Records_keep_to_the_rate_from_the_first_on_and_a_delay_is_made_up()
    {
        var pace = new Pace(perSecond: 4, _clock);
        bool GoesAtOnce() => pace.Next(TestContext.Current.CancellationToken).IsCompleted;
        _clock.Advance(TimeSpan.FromMinutes(1));
        Assert.True(GoesAtOnce());

        var second = pace.Next(TestContext.Current.CancellationToken);
        _clock.Advance(TimeSpan.FromMilliseconds(249));
        Assert.False(second.IsCompleted);
        _clock.Advance(TimeSpan.FromMilliseconds(1));
        await second;

        _clock.Advance(TimeSpan.FromMilliseconds(500));
        Assert.Equal((true, true, false), (GoesAtOnce(), GoesAtOnce(), GoesAtOnce()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(1e-300)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void An_impossible_rate_is_refused(double rate) =>
        Assert.Contains("--rate", Assert.Throws<UnusableInputException>(() => new Pace(rate, _clock)).Message);
}
