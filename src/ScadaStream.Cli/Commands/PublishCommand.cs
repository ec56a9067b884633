using System.CommandLine;
using Microsoft.Extensions.Logging.Abstractions;
using ScadaStream.Cli.Broker;
using ScadaStream.Cli.Input;
using ScadaStream.Core.Records;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Publishing;

namespace ScadaStream.Cli.Commands;

internal static class PublishCommand
{
    public static Command Create()
    {
        var broker = new BrokerOptions();
        var input = new InputOptions();
        var rate = new Option<double?>("--rate")
        {
            Description = "Records a second, to play a file as a live stream. [default: as fast as the broker takes them]",
            HelpName = "N",
        };
        var command = new Command("publish", "Send the records in SCADA exports to Kafka, as a gateway would.") { rate };
        broker.AddTo(command);
        input.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            Pace? pace = parsed.GetValue(rate) is double perSecond ? new(perSecond, TimeProvider.System) : null;
            return Task.Run(() => Run(broker.Read(parsed), input.Open(parsed), pace, cancellation), cancellation);
        });
        return command;
    }

    private static async Task<int> Run(BrokerSettings broker, InputFiles files, Pace? pace, CancellationToken cancellation)
    {
        using var publisher = new RecordPublisher(new(broker, NullLogger.Instance));
        foreach (ScadaRecord record in files.Read(row => publisher.Reject(row, cancellation)))
        {
            cancellation.ThrowIfCancellationRequested();
            if (pace is not null)
                await pace.Next(cancellation);
            publisher.Publish(record, cancellation);
        }

        publisher.Flush(cancellation);
        Console.Error.WriteLine(files.Tally);
        Console.WriteLine($"Published {files.Tally.Used:N0} records to {broker.Topics.Records}.");
        if (files.Tally.Rejected > 0)
            Console.WriteLine($"The rejected rows are on {broker.Topics.Rejects}, each with its place and the reason.");
        return ExitCode.Success;
    }
}
