using System.Diagnostics;

namespace ScadaStream.EndToEnd.Tests.Deployment;

internal static class InstalledTool
{
    /// <summary>How to start a program on PATH. Skips the test when it is not there.</summary>
    public static ProcessStartInfo StartInfo(string name, params string[] arguments)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not on PATH.");
        return new(path, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
    }
}
