using System.Collections.Concurrent;
using System.Diagnostics;

namespace ScadaStream.EndToEnd.Tests.Service;

/// <summary>A real <c>scadastream run</c>, or another service.</summary>
internal sealed class ServiceProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string?> _log = [];

    public ServiceProcess(IEnumerable<string> arguments, string command = "run", params (string Name, string Value)[] environment)
    {
        var start = Executable.StartInfo([command, .. arguments]);
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data);
        _process.BeginErrorReadLine();
    }

    public string Log => string.Join('\n', _log);

    public bool HasPartitions => Log.Contains("is running", StringComparison.Ordinal);

    public int? ExitCode => _process.HasExited ? _process.ExitCode : null;

    /// <summary>As <c>kill -9</c>.</summary>
    public void Kill() => _process.Kill();

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
        Assert.Equal(0, kill.ExitCode);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
