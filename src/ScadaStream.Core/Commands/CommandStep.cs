using ScadaStream.Core.Alerts;
using ScadaStream.Core.Monitoring;
using ScadaStream.Core.Records;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Commands;

/// <summary>Applies an operator's command to a turbine's state.</summary>
internal static class CommandStep
{
    private const int IdsKept = 32;

    public static MonitorStep Apply(TurbineState state, OperatorCommand command)
    {
        if (state.CommandIds.Contains(command.Id))
        {
            return MonitorStep.Duplicate(state);
        }

        AlertDesk desk = new(state.Turbine, state.Alerts);
        TurbineState next = state;
        Rejection? refusal = CommandRules.Check(command)
            ?? (command.Action == CommandAction.Rebaseline ? Rebaseline(ref next, desk, command) : HandleAlert(desk, command));
        return refusal is not null
            ? MonitorStep.Rejected(state, refusal)
            : new(next with { Alerts = desk.Book, CommandIds = [.. state.CommandIds.TakeLast(IdsKept - 1), command.Id] }, Outcome.Accepted,
                desk.Events);
    }

    private static Rejection? HandleAlert(AlertDesk desk, OperatorCommand command)
    {
        switch (desk.Book.Standing.FirstOrDefault(alert => alert.Id == command.Alert), command)
        {
            case (null, _):
                return CommandRules.Refuse($"Turbine {command.Turbine} has no standing alert {command.Alert}; it may have cleared.");
            case ({ AcknowledgedBy: string by }, { Action: CommandAction.Ack }):
                return CommandRules.Refuse($"Alert {command.Alert} is already acknowledged by {by}.");
            case (StandingAlert alert, { Action: CommandAction.Ack }):
                desk.Acknowledge(alert, command);
                return null;
            case (StandingAlert alert, { Action: CommandAction.Shelve, Until: DateTimeOffset until }):
                desk.Shelve(alert, until, command);
                return null;
            case (StandingAlert alert, _) when desk.Book.ShelfOf(alert.Kind, alert.Signal) is not null:
                desk.Unshelve(alert.Kind, alert.Signal, command.Time, command);
                return null;
            default:
                return CommandRules.Refuse($"Alert {command.Alert} is not shelved.");
        }
    }

    private static Rejection? Rebaseline(ref TurbineState state, AlertDesk desk, OperatorCommand command)
    {
        if (state.Components.FirstOrDefault(component => component.Signal == command.Signal) is not ComponentWatch watch)
        {
            string known = state.Components.IsEmpty ? "none" : string.Join(", ", state.Components.Select(component => component.Signal));
            return CommandRules.Refuse($"Turbine {command.Turbine} has no monitored component {command.Signal}; it has {known}.");
        }

        ComponentWatch fresh =
            ComponentWatch.Start(watch.Signal, learnOffset: true) with { Rebaselined = new(command.By, command.Time, command.Reason) };
        state = state with { Components = state.Components.Replace(watch, fresh) };
        foreach (AlertKind kind in (ReadOnlySpan<AlertKind>)[AlertKind.Overheating, AlertKind.TemperatureTrend, AlertKind.EndOfLife])
        {
            desk.Clear(kind, watch.Signal, command.Time, $"{Signals.Title(watch.Signal)} was rebaselined, and is learning its new normal.",
                null, command, evenIfShelved: true);
        }

        return null;
    }
}
