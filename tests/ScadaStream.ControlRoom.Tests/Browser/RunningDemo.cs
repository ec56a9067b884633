using System.Diagnostics;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging.Abstractions;
using ScadaStream.EndToEnd.Tests;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Topics;

namespace ScadaStream.ControlRoom.Tests.Browser;

/// <summary>The real <c>demo</c>, left running once its own stream has ended.</summary>
internal sealed class RunningDemo(string file) : IDisposable
{
    private readonly Process _process = Process.Start(Executable.StartInfo("demo", file))!;

    public async Task<(string Console, KafkaClients Broker)> Addresses()
    {
        _process.BeginOutputReadLine();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(ConsoleRig.Cancellation);
        deadline.CancelAfter(TimeSpan.FromMinutes(5));
        List<string> said = [];
        while (await _process.StandardError.ReadLineAsync(deadline.Token) is string line)
        {
            said.Add(line);
            if (Regex.Match(line, @"console stays at (http://127\.0\.0\.1:\d+/) and the broker on (\S+)") is { Success: true } found)
                return (found.Groups[1].Value, new(new(found.Groups[2].Value, new(TopicNames.DefaultPrefix)), NullLogger.Instance));
        }

        throw new InvalidOperationException($"The demo ended early: {string.Join('\n', said)}");
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
