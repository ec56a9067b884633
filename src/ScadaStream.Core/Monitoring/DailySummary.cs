using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Monitoring;

/// <summary>One turbine's finished UTC day.</summary>
/// <param name="Time">The midnight that ends the day.</param>
internal sealed record DailySummary(
    string Turbine,
    DateOnly Day,
    DateTimeOffset Time,
    string Model,
    int Records,
    DailyEnergy Energy,
    IReadOnlyDictionary<string, DailyTemperature> Temperatures);

/// <summary>Over the records whose power was judged.</summary>
internal readonly record struct DailyEnergy(int Records, double DeliveredKwh, double ExpectedKwh);
