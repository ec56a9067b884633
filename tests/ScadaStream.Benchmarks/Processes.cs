using System.Diagnostics;
using System.Globalization;
using ScadaStream.TestKit;

namespace ScadaStream.Benchmarks;

internal readonly record struct Cost(double Seconds, double MiB);

/// <summary>Whole processes, start-up included, measured by GNU time.</summary>
internal static class Processes
{
    public static string Product { get; } = Path.Combine(Checkout.Root, "artifacts", "cli", "scadastream");

    /// <summary>The median run of each command. They take turns, so that a slow spell of the machine hits all alike.</summary>
    public static Cost[] Compare(int rounds, params string[][] commands)
    {
        var costs = Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(commands, Run)).ToList();
        return [.. commands.Select((_, i) => costs.Select(round => round[i]).OrderBy(cost => cost.Seconds).ElementAt(rounds / 2))];
    }

    public static Cost Run(params string[] command)
    {
        Console.Error.WriteLine(string.Join(' ', command.Select(Path.GetFileName)));
        ProcessStartInfo start =
            new("/usr/bin/time", ["-f", "%e %M", .. command]) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        process.BeginOutputReadLine();
        var errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{command[0]} failed: {errors}");
        }

        var figures = errors.TrimEnd().Split('\n')[^1].Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))
            .ToArray();
        return new(figures[0], figures[1] / 1024);
    }
}
