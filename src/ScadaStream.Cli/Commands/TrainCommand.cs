using System.CommandLine;
using ScadaStream.Cli.Input;
using ScadaStream.Cli.Terminal;
using ScadaStream.Cli.Training;
using ScadaStream.Core.Models;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Bundles;

namespace ScadaStream.Cli.Commands;

internal static class TrainCommand
{
    public static Command Create()
    {
        InputOptions input = new();
        OutputFolderOption output = new("The folder for the model bundle.");
        PresetOption preset = new();
        Command command = new("train", "Learn each turbine's normal behaviour from a healthy history.");
        output.AddTo(command);
        preset.AddTo(command);
        input.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            string folder = output.Folder(parsed);
            InputFiles files = input.Open(parsed);
            List<ScadaRecord> records = [.. files.Read(new RejectNotes().Add)];
            Console.Error.WriteLine(files.Tally);
            ModelBundle trained = TrainingRun.Train(records, files.Farm.Settings, new() { Preset = preset.Chosen(parsed) ?? default }, cancellation);
            ModelBundle saved = BundleStore.Save(trained, folder);
            TrainingRun.PrintTables(saved);
            Console.WriteLine($"Wrote model {saved.Id} to {BundleStore.PathIn(folder)}.");
            return Task.FromResult(ExitCode.Success);
        });
        return command;
    }
}
