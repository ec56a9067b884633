using System.Collections.Immutable;

namespace ScadaStream.Core.Alerts;

/// <summary>An episode that has been raised and not yet cleared.</summary>
/// <param name="Level">How bad it was at its last notice, from 1. A higher level escalates it.</param>
internal sealed record StandingAlert(
    string Id, AlertKind Kind, string? Signal, DateTimeOffset Since, int Level, Severity Severity, string Message, string Action,
    string? AcknowledgedBy);

/// <summary>
/// Keeps a standing alert quiet. It does not clear meanwhile, or chatter would get round the shelf; only a critical escalation ends it
/// early.
/// </summary>
internal sealed record Shelf(AlertKind Kind, string? Signal, DateTimeOffset Until);

/// <summary>A turbine's standing alerts and shelves.</summary>
internal readonly record struct AlertBook(ImmutableArray<StandingAlert> Standing, ImmutableArray<Shelf> Shelves)
{
    public static AlertBook Empty { get; } = new([], []);

    public StandingAlert? Find(AlertKind kind, string? signal)
    {
        foreach (StandingAlert alert in Standing)
        {
            if (alert.Kind == kind && alert.Signal == signal)
            {
                return alert;
            }
        }

        return null;
    }

    public Shelf? ShelfOf(AlertKind kind, string? signal) => Shelves.FirstOrDefault(shelf => shelf.Kind == kind && shelf.Signal == signal);
}

/// <summary>What a rule has to tell an operator.</summary>
internal sealed record Notice(int Level, Severity Severity, string Message, string Action, Dictionary<string, double> Evidence);
