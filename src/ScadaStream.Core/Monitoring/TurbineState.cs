using System.Collections.Immutable;
using ScadaStream.Core.Alerts;
using ScadaStream.Core.Power;
using ScadaStream.Core.Reconstruction;
using ScadaStream.Core.Screening;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Monitoring;

/// <summary>All that the monitor remembers of a turbine. It is immutable, and does not grow with the years.</summary>
/// <param name="Model">The id of the bundle that last served it.</param>
/// <param name="HeardAt">When its last record was received, by the service's clock.</param>
/// <param name="Day">The UTC day of the newest record.</param>
internal sealed record TurbineState(
    string Turbine,
    string Model,
    Timeline Timeline,
    DateTimeOffset HeardAt,
    LatestReading Latest,
    ImmutableArray<SensorWatch> Sensors,
    LoadMemory Load,
    FillMemory Fill,
    PowerWatch Power,
    ScaleWatch Scale,
    OpenDay Day,
    ImmutableArray<ComponentWatch> Components,
    AlertBook Alerts,
    ImmutableArray<string> CommandIds)
{
    public static TurbineState Initial(string turbine) =>
        new(turbine, "", Timeline.Empty, default, default, [], LoadMemory.Cold, FillMemory.Empty, default, default, default, [],
            AlertBook.Empty, []);

    /// <summary>Null before the first record.</summary>
    public TurbineStatus? Status() => Timeline.Newest is not DateTimeOffset time ? null : new(
        Turbine,
        time,
        Model,
        Latest.State,
        Latest.Power,
        Latest.Reconstructed,
        Latest.Expected,
        Components.Where(component => !component.Trend.Days.IsEmpty)
            .Select(component => new WorstComponent(component.Signal, component.Trend.Mean))
            .MaxBy(component => component.ExcessK),
        [
            .. Alerts.Standing.Select(alert => new AlertStatus(
                alert.Id, alert.Kind, alert.Signal, alert.Severity, alert.Since, alert.Message, alert.Action, alert.AcknowledgedBy,
                Alerts.ShelfOf(alert.Kind, alert.Signal)?.Until)),
        ],
        Components.Where(component => component.Rebaselined is not null)
            .ToDictionary(component => component.Signal, component => component.Rebaselined!));
}

/// <summary>From the newest record, in kW.</summary>
internal readonly record struct LatestReading(OperatingState State, double? Power, bool Reconstructed, double? Expected);

internal readonly record struct OpenDay(int Records, DailyEnergy Energy);
