using ScadaStream.Cli.Terminal;
using ScadaStream.ControlRoom.Pages;
using ScadaStream.Formats.Wire;
using ScadaStream.Training.Backtest;

namespace ScadaStream.Cli.Replay;

/// <summary>A back-test against a logbook, in words and rows.</summary>
internal sealed class FailureTables(FailureScore score)
{
    public static string[] FailureHeadings { get; } =
        ["Turbine", "Logged", "Component", "Remarks", "First notice", "Lead", "Fixed limit's lead"];

    public static string[] UnexplainedHeadings { get; } = ["Turbine", "Signal", "Unexplained notices", "Fixed limit's"];

    public IEnumerable<string[]> Failures => score.Outcomes.Select(outcome => (string[])
    [
        outcome.Failure.Turbine,
        $"{outcome.Failure.Time.UtcDateTime:yyyy-MM-dd HH:mm}",
        outcome.Failure.Component,
        outcome.Failure.Remarks,
        outcome.Monitor?.Kind is { } kind ? WireJson.Name(kind) : "",
        Lead(outcome, outcome.Monitor),
        Lead(outcome, outcome.FixedLimit),
    ]);

    public IEnumerable<string[]> Unexplained => score.Unexplained.Concat(score.FixedLimitUnexplained)
        .GroupBy(warning => (warning.Turbine, warning.Signal))
        .OrderBy(part => part.Key.Turbine, StringComparer.Ordinal).ThenBy(part => part.Key.Signal, StringComparer.Ordinal)
        .Select(part =>
            (string[])[part.Key.Turbine, part.Key.Signal, $"{part.Count(w => w.Kind is not null)}", $"{part.Count(w => w.Kind is null)}"]);

    public string Verdict =>
        (score.Outcomes.Count == 0
            ? $"No logged failure falls in the replayed records. The monitor gave {score.Unexplained.Count} unexplained notices, "
                + $"and a fixed temperature limit would have given {score.FixedLimitUnexplained.Count}."
            : $"The monitor warned of {score.Outcomes.Count(outcome => outcome.Monitor is not null)} of {score.Outcomes.Count} "
                + $"logged failures, with {score.Unexplained.Count} unexplained notices. A fixed temperature limit would have warned of "
                + $"{score.Outcomes.Count(outcome => outcome.FixedLimit is not null)}, with {score.FixedLimitUnexplained.Count}.")
        + (score.InTraining > 0 ? $" {score.InTraining} of the failures lie in the period that the models learnt as normal." : "")
        + (score.Outside > 0 ? $" Another {score.Outside} logbook entries are for other turbines or times." : "");

    public void Print()
    {
        if (score.Outcomes.Count > 0)
        {
            Screens.Table(FailureHeadings, names: 5, Failures);
        }

        if (Unexplained.Any())
        {
            Screens.Table(UnexplainedHeadings, names: 2, Unexplained);
        }

        Console.WriteLine(Verdict);
    }

    public void AddTo(StandalonePage report)
    {
        report.Heading("Logged failures").Paragraph(Verdict);
        if (score.Outcomes.Count > 0)
        {
            report.Table(FailureHeadings, Failures);
        }

        if (Unexplained.Any())
        {
            report.Heading("Notices that preceded no logged failure", level: 3).Table(UnexplainedHeadings, Unexplained);
        }
    }

    private static string Lead(FailureOutcome outcome, Warning? warning) => (outcome.Failure.Time - warning?.Time) switch
    {
        null => "missed",
        { TotalDays: >= 2 } lead => $"{lead.TotalDays:0} days",
        TimeSpan lead => $"{lead.TotalHours:0.0} hours",
    };
}
