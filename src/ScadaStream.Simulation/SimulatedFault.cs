using ScadaStream.Core.Alerts;
using ScadaStream.Core.Records;

namespace ScadaStream.Simulation;

internal enum FaultKind
{
    SuddenOverheat,
    WearingBearing,
    Derate,
    StuckSensor,
    LostPowerSignal,
}

/// <summary>A fault put into the simulated records. <paramref name="Until"/> is exclusive.</summary>
internal sealed record SimulatedFault(string Turbine, FaultKind Kind, string Signal, DateTimeOffset From, DateTimeOffset Until)
{
    public const double OverheatK = 30;
    public const double WearK = 18;
    public const double DerateShare = 0.15;

    /// <summary>The alert that a monitor should raise on <see cref="Signal"/>.</summary>
    public AlertKind ExpectedAlert => Label.Alert;

    public string Description => Label.Description;

    private (AlertKind Alert, string Component, string Description) Label => Kind switch
    {
        FaultKind.SuddenOverheat => (AlertKind.Overheating, "GEARBOX", $"Sudden overheat of {OverheatK} K"),
        FaultKind.WearingBearing => (AlertKind.TemperatureTrend, "GENERATOR_BEARING", $"Wearing bearing that warms by {WearK} K"),
        FaultKind.Derate => (AlertKind.Underperformance, "CONTROLLER", $"Derate of {DerateShare:P0}"),
        FaultKind.StuckSensor => (AlertKind.SensorFault, "SENSOR", "Stuck sensor"),
        _ => (AlertKind.PowerSignalLost, "METER", "Lost power signal"),
    };

    public bool Covers(DateTimeOffset time) => From <= time && time < Until;

    /// <summary>A logbook dates a fault by its repair, so that any warning comes before the entry.</summary>
    public LoggedFailure ToLogEntry() => new(Turbine, Label.Component, Until, $"{Description} (synthetic)");
}
