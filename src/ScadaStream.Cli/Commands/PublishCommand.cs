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
        var command = new Command("publish", "Send the records in SCADA exports to Kafka, as a gateway would.");
        broker.AddTo(command);
        input.AddTo(command);
        command.SetAction((parsed, cancellation) =>
            Task.Run(() => Run(broker.Read(parsed), input.Open(parsed), cancellation), cancellation));
        return command;
    }

    private static int Run(BrokerSettings broker, InputFiles files, CancellationToken cancellation)
    {
        using var publisher = new RecordPublisher(new(broker, NullLogger.Instance));
        foreach (ScadaRecord record in files.Read(row => publisher.Reject(row, cancellation)))
        {
            cancellation.ThrowIfCancellationRequested();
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
