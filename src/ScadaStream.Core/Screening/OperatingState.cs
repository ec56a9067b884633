namespace ScadaStream.Core.Screening;

internal enum OperatingState
{
    Unknown,
    Producing,

    /// <summary>Producing, and held down by a setpoint.</summary>
    Curtailed,

    /// <summary>Singh's outlier rule 1: at rest in usable wind.</summary>
    Stopped,

    /// <summary>Rule 2: turning without power below cut-in.</summary>
    Idling,

    /// <summary>Rule 3: turning without power in usable wind.</summary>
    Freewheeling,

    /// <summary>At rest below cut-in.</summary>
    Calm,
}
