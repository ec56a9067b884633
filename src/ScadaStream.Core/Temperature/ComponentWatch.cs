using ScadaStream.Core.Settings;

namespace ScadaStream.Core.Temperature;

/// <summary>A component's evidence on three time scales: the hour, the week and its life.</summary>
internal sealed record ComponentWatch(
    string Signal, Baseline Baseline, HeatWatch Heat, DayTotals Day, TrendWatch Trend, CumulativeSums Life, Rebaselining? Rebaselined =
        null)
{
    /// <summary>Three hours. The mean of fewer records says more about the hour than about the day.</summary>
    private const int MinRecordsInDay = 18;

    public static ComponentWatch Start(string signal, bool learnOffset) =>
        new(signal, learnOffset ? Baseline.Learning : default, HeatWatch.Start, default, TrendWatch.Start, default);

    /// <summary>Ends the open day. It has no summary when none of its records was judged.</summary>
    public (ComponentWatch Watch, DailyTemperature? Summary) CloseDay(AlertThresholds thresholds, Preset preset)
    {
        if (Day.Records == 0)
        {
            return (this, null);
        }

        TemperatureBand mean = Day.Mean(Signal);
        bool counted = preset == Preset.Paper || Day.Records >= MinRecordsInDay;
        ComponentWatch next = counted
            ? this with { Day = default, Life = Life.Add(mean), Trend = Trend.Add(mean) } : this with { Day = default };
        return (next, next.Life.Describe(mean, Day.Records, counted, thresholds));
    }
}

/// <summary>
/// The offset of a part that its model never saw: one that was repaired, or belongs to a turbine served by the farm's models.
/// </summary>
/// <param name="Remaining">Records still to learn from. The part is not judged until there are none.</param>
internal readonly record struct Baseline(double Offset, int Remaining)
{
    /// <summary>Three days of production.</summary>
    private const int LearningRecords = 432;

    public static Baseline Learning => new(0, LearningRecords);

    /// <param name="residual">Against the model with the offset so far.</param>
    public Baseline Learn(double residual, TemperatureModel model)
    {
        // No more than healthy parts differ by, so that a fault in these days cannot all become normal.
        double most = Math.Max(10, 2 * model.Error.Rmse);
        return new(Math.Clamp(Offset + (residual / (LearningRecords - Remaining + 1)), -most, most), Remaining - 1);
    }
}

/// <summary>Who last restarted a component's averages, when and why.</summary>
internal sealed record Rebaselining(string By, DateTimeOffset Time, string? Reason);
