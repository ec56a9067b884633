using System.CommandLine;
using ScadaStream.Cli.Input;
using ScadaStream.Cli.Replay;
using ScadaStream.Cli.Terminal;
using ScadaStream.Core;
using ScadaStream.Core.Monitoring;
using ScadaStream.Formats.Text;
using ScadaStream.Training.Backtest;

namespace ScadaStream.Cli.Commands;

internal static class ReplayCommand
{
    public static Command Create()
    {
        InputOptions input = new();
        ModelsOption models = new();
        FailuresOption failures = new();
        OutputFolderOption output = new("The folder for the results.");
        Option<string> only = new("--only") { Description = $"Write only these: {string.Join(", ", ReplayFiles.Names)}.", HelpName = "NAME,..." };
        Command command = new("replay", "Show what the live service would have said about these files.") { only };
        models.AddTo(command);
        output.AddTo(command);
        failures.AddTo(command);
        input.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            (string folder, string[] wanted) = (output.Folder(parsed), Wanted(parsed.GetValue(only)));
            InputFiles files = input.Open(parsed);
            TurbineMonitor monitor = new(models.Load(parsed, files.Farm.Settings), files.Farm.Settings);
            FailureTrial? trial = failures.Load(parsed, files.Farm) is { } logbook ? new(monitor.Bundle, logbook) : null;
            using ReplayFiles results = new(folder, wanted);
            ReplaySummary summary = new();
            RejectNotes notes = new();
            ReplayRun.Run(
                monitor,
                files,
                (record, step) =>
                {
                    results.Add(step);
                    summary.Add(step);
                    trial?.Add(record, step);
                },
                reject =>
                {
                    results.Add(reject);
                    notes.Add(reject);
                },
                cancellation);
            results.Complete();
            Console.Error.WriteLine(files.Tally);
            if (files.Tally.Used == 0)
            {
                throw new UnusableInputException("There are no usable records to replay.");
            }

            FailureTables? backtest = trial is null ? null : new(trial.Score());
            summary.Print(monitor);
            backtest?.Print();
            Console.WriteLine($"Wrote {string.Join(", ", wanted)} to {folder}.");
            return Task.FromResult(ExitCode.Success);
        });
        return command;
    }

    private static string[] Wanted(string? only)
    {
        string[] names = only?.Split(',', StringSplitOptions.TrimEntries) ?? ReplayFiles.Names;
        return names.Except(ReplayFiles.Names).FirstOrDefault() is string unknown
            ? throw new UnusableInputException($"--only does not know {UserText.Quote(unknown)}; choose from {string.Join(", ", ReplayFiles.Names)}.")
            : names;
    }
}
