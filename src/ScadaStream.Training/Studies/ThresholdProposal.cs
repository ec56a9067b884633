using ScadaStream.Core.Records;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Training.Studies;

/// <summary>Tartt's way to a threshold (section 4.3): the cumulative average just before a failure.</summary>
/// <param name="Failures">The component's failures in the later period, each with the last day that ended before it.</param>
internal sealed record ThresholdProposal((LoggedFailure Failure, StudyDay Eve)[] Failures)
{
    /// <summary>An older day says nothing of the state in which the part failed.</summary>
    private static readonly TimeSpan MaxGap = TimeSpan.FromDays(30);

    /// <param name="days">By turbine, in time order.</param>
    public static ThresholdProposal Of(string signal, IReadOnlyDictionary<string, StudyDay[]> days, IEnumerable<LoggedFailure> log) => new(
    [
        .. from failure in log
           where failure.Concerns(signal)
           let eve = days.GetValueOrDefault(failure.Turbine, []).LastOrDefault(day => day.Start.AddDays(1) <= failure.Time)
           where eve is not null && failure.Time - eve.Start <= MaxGap
           orderby failure.Time
           select (failure, eve),
    ]);

    /// <summary>
    /// In K; null when no failure followed a rise. Of its two failures the paper takes the gradual one, which had the higher average.
    /// </summary>
    public double? Threshold(Func<DailyTemperature, CumulativeMetric> form) =>
        Failures.Max(each => (double?)form(each.Eve.Values).CumulativeAverage) is double highest and > 0 ? highest : null;
}
