using System.Diagnostics;

namespace ScadaStream.EndToEnd.Tests;

/// <summary>Runs the real executable, which the build copies beside the tests.</summary>
internal static class Executable
{
    public static ProcessStartInfo StartInfo(params IEnumerable<string> arguments) =>
        new(Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "scadastream.exe" : "scadastream"), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    public static Task<CliResult> Run(params IEnumerable<string> arguments) => Run(StartInfo(arguments));

    public static async Task<CliResult> Run(ProcessStartInfo start)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        deadline.CancelAfter(TimeSpan.FromMinutes(10));
        using var process = Process.Start(start)!;
        using var reaper = deadline.Token.Register(process.Kill);
        var output = process.StandardOutput.ReadToEndAsync(deadline.Token);
        var error = process.StandardError.ReadToEndAsync(deadline.Token);
        await process.WaitForExitAsync(deadline.Token);
        return new(process.ExitCode, await output, await error);
    }
}

internal sealed record CliResult(int ExitCode, string Output, string Error)
{
    public CliResult Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }
}
