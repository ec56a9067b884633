namespace ScadaStream.Core.Temperature;

/// <summary>A component's day: means of its judged records in °C (Tartt, equations 1 and 2), and the running totals in K.</summary>
/// <param name="Counted">False when the day had too few records to enter the totals.</param>
/// <param name="Days">The days counted so far.</param>
/// <param name="Deterministic">Plain daily differences, the form that came before the bands.</param>
internal sealed record DailyTemperature(
    int Records,
    double Measured,
    double Expected,
    double Low95,
    double High95,
    double Low99,
    double High99,
    bool Counted,
    int Days,
    CumulativeMetric Band95,
    CumulativeMetric Band99,
    CumulativeMetric Deterministic);

/// <summary>Today's exceedance, the sum and average over the days counted, and the average's threshold, in K.</summary>
internal readonly record struct CumulativeMetric(double Exceedance, double CumulativeSum, double CumulativeAverage, double Threshold);
