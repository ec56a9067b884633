using System.CommandLine;
using Microsoft.Extensions.Logging;
using ScadaStream.Cli.Broker;
using ScadaStream.Cli.Demo;
using ScadaStream.Cli.Input;
using ScadaStream.Cli.Training;
using ScadaStream.Core.Models;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Embedded;
using ScadaStream.Kafka.Processing;
using Serilog.Events;

namespace ScadaStream.Cli.Commands;

internal static class DemoCommand
{
    private const int Partitions = 4;

    // A day and a half of ten-minute stamps in a second: an alert every few seconds, which a person can read.
    private static readonly TimeSpan Pace = TimeSpan.FromSeconds(1) / 216;

    public static Command Create()
    {
        var input = new InputOptions();
        var exit = new Option<bool>("--exit") { Description = "Stream at full speed, print a summary and end." };
        var command = new Command("demo", "Train on half of some files or of a simulated farm, and stream the rest through Kafka.");
        input.AddTo(command, filesRequired: false);
        command.Add(exit);
        command.SetAction((parsed, cancellation) => Task.Run(() =>
        {
            DemoData data = input.HasFiles(parsed) ? DemoData.Read(input.Open(parsed)) : DemoData.Simulate(input.LoadFarm(parsed));
            return Run(data, parsed.GetValue(exit), cancellation);
        }, cancellation));
        return command;
    }

    private static async Task<int> Run(DemoData data, bool exit, CancellationToken cancellation)
    {
        DemoNarrator.Training(data);
        ModelBundle bundle = TrainingRun.Train(data.History, data.Farm.Settings, new(), cancellation) with { Id = "demo" };

        using var embedded = new EmbeddedBroker();
        BrokerSettings broker = embedded.CreateTopics(Partitions);
        using ILoggerFactory log = ServiceLog.Open(LogEventLevel.Warning);
        ILogger logger = log.CreateLogger("ScadaStream.Demo");
        Processor processor = KafkaProcessor.Create(broker, group: null, bundle, data.Farm, logger);

        // Whichever of the two ends first, for whatever reason, ends the other.
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task processing = processor.Start(ended.Token);
        Task streaming = Task.Run(() => Stream(new(broker, logger), processor, data, exit, ended.Token), CancellationToken.None);
        await Task.WhenAny(processing, streaming);
        await ended.CancelAsync();
        try
        {
            await Task.WhenAll(processing, streaming);
        }
        catch (OperationCanceledException) when (!exit && cancellation.IsCancellationRequested)
        {
            // Ctrl+C is how this demo is meant to end.
        }

        return ExitCode.Success;
    }

    private static void Stream(KafkaClients clients, Processor processor, DemoData data, bool exit, CancellationToken ended)
    {
        using var stream = new DemoStream(clients, () => processor.Tally, DemoNarrator.Alert, TimeProvider.System);
        DemoNarrator.Streaming(clients, data);
        DemoNarrator.Summary(stream.Play(data, exit ? TimeSpan.Zero : Pace, ended), data);
        if (exit)
            return;
        DemoNarrator.Waiting(clients);
        stream.Follow(ended);
    }
}
