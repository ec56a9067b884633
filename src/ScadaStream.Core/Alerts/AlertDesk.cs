using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text;
using ScadaStream.Core.Commands;

namespace ScadaStream.Core.Alerts;

/// <summary>The alert life cycle, after ISA-18.2. One desk lives for one step of the monitor and collects its events.</summary>
internal sealed class AlertDesk(string turbine, AlertBook book)
{
    private const string NoAction = "No action is needed.";

    public AlertBook Book { get; private set; } = book;

    public ImmutableArray<AlertEvent> Events { get; private set; } = [];

    /// <summary>The level of the standing alert, or zero. Rules compare with it before they write a notice.</summary>
    public int Level(AlertKind kind, string? signal) => Book.Find(kind, signal)?.Level ?? 0;

    /// <summary>Raises the alert, or escalates it. An escalation needs a new acknowledgement.</summary>
    public void Notify(AlertKind kind, string? signal, DateTimeOffset time, Notice notice)
    {
        if (Book.ShelfOf(kind, signal) is Shelf shelf)
        {
            if (notice.Severity < Severity.Critical)
            {
                return;
            }

            Book = Book with { Shelves = Book.Shelves.Remove(shelf) };
        }

        StandingAlert? before = Book.Find(kind, signal);
        StandingAlert after = new(
            before?.Id ?? Hash(8, $"{turbine}\n{(int)kind}\n{signal}\n{time.UtcTicks}"),
            kind,
            signal,
            before?.Since ?? time,
            notice.Level,
            before?.Severity > notice.Severity ? before.Severity : notice.Severity,
            notice.Message,
            notice.Action,
            null);
        Book = Book with { Standing = before is null ? Book.Standing.Add(after) : Book.Standing.Replace(before, after) };
        Emit(after, before is null ? AlertTransition.Raised : AlertTransition.Escalated, time, after.Message, after.Action, notice.Evidence,
            null);
    }

    /// <summary>Quietly lowers a standing alert's level, so that an old peak cannot hide a new rise.</summary>
    public void Ease(AlertKind kind, string? signal, int level)
    {
        if (Book.Find(kind, signal) is StandingAlert alert && level >= 1 && level < alert.Level)
        {
            Book = Book with { Standing = Book.Standing.Replace(alert, alert with { Level = level }) };
        }
    }

    public void Clear(
        AlertKind kind, string? signal, DateTimeOffset time, string message, Dictionary<string, double>? evidence = null,
        OperatorCommand? command = null, bool evenIfShelved = false)
    {
        if (Book.Find(kind, signal) is StandingAlert alert && (evenIfShelved || Book.ShelfOf(kind, signal) is null))
        {
            Book = new(Book.Standing.Remove(alert), WithoutShelf(kind, signal));
            Emit(alert, AlertTransition.Cleared, time < alert.Since ? alert.Since : time, message, NoAction, evidence, command);
        }
    }

    public void Acknowledge(StandingAlert alert, OperatorCommand command)
    {
        Book = Book with { Standing = Book.Standing.Replace(alert, alert with { AcknowledgedBy = command.By }) };
        Emit(alert, AlertTransition.Acknowledged, command.Time, alert.Message, alert.Action, null, command);
    }

    public void Shelve(StandingAlert alert, DateTimeOffset until, OperatorCommand command)
    {
        Book = Book with { Shelves = WithoutShelf(alert.Kind, alert.Signal).Add(new(alert.Kind, alert.Signal, until)) };
        Emit(alert, AlertTransition.Shelved, command.Time, alert.Message, alert.Action, null, command);
    }

    public void Unshelve(AlertKind kind, string? signal, DateTimeOffset time, OperatorCommand? command)
    {
        Book = Book with { Shelves = WithoutShelf(kind, signal) };
        if (Book.Find(kind, signal) is StandingAlert alert)
        {
            Emit(alert, AlertTransition.Unshelved, time, alert.Message, alert.Action, null, command);
        }
    }

    public void ExpireShelves(DateTimeOffset now)
    {
        foreach (Shelf shelf in Book.Shelves)
        {
            if (shelf.Until <= now)
            {
                Unshelve(shelf.Kind, shelf.Signal, shelf.Until, null);
            }
        }
    }

    private static string Hash(int bytes, string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, bytes);

    private ImmutableArray<Shelf> WithoutShelf(AlertKind kind, string? signal) =>
        Book.Shelves.RemoveAll(shelf => shelf.Kind == kind && shelf.Signal == signal);

    private void Emit(
        StandingAlert alert, AlertTransition transition, DateTimeOffset time, string message, string action,
        Dictionary<string, double>? evidence,
        OperatorCommand? command) =>
        Events = Events.Add(new(
            Hash(16, $"{alert.Id}\n{(int)transition}\n{time.UtcTicks}\n{command?.Id}"),
            alert.Id, turbine, time, alert.Kind, alert.Signal, transition, alert.Severity, message, action, evidence ?? [],
            command?.By, command?.Reason, transition == AlertTransition.Shelved ? command?.Until : null));
}
