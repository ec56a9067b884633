using System.CommandLine;
using Microsoft.Extensions.Logging;
using ScadaStream.Cli.Broker;
using ScadaStream.Cli.Input;
using ScadaStream.Core;
using ScadaStream.Core.Models;
using ScadaStream.Formats.Farm;
using ScadaStream.Kafka.Clients;
using Serilog.Events;

namespace ScadaStream.Cli.Commands;

internal static partial class RunCommand
{
    public static Command Create()
    {
        var broker = new BrokerOptions();
        var farm = new FarmOption();
        var models = new ModelsOption();
        var group = new Option<string?>("--group")
        {
            Description = "The consumer group; instances in one group share the turbines. [default: PREFIX.processor]",
            HelpName = "ID",
        };
        var command = new Command("run", "Monitor the records on Kafka until stopped.") { group };
        broker.AddTo(command);
        models.AddTo(command);
        farm.AddTo(command);
        command.SetAction((parsed, stopping) =>
        {
            FarmFile farmFile = farm.Load(parsed);
            return Run(broker.Read(parsed), parsed.GetValue(group), models.Load(parsed, farmFile.Settings), farmFile, stopping);
        });
        return command;
    }

    private static async Task<int> Run(BrokerSettings broker, string? group, ModelBundle bundle, FarmFile farm, CancellationToken stopping)
    {
        if (group is not null && string.IsNullOrWhiteSpace(group))
            throw new UnusableInputException("--group must not be empty.");

        using ILoggerFactory log = ServiceLog.Open(LogEventLevel.Information);
        ILogger logger = log.CreateLogger("ScadaStream.Processor");
        LogStarting(logger, bundle.Id, broker.Topics.Records, broker.Bootstrap);
        await KafkaProcessor.Create(broker, group, bundle, farm, logger).Start(stopping);
        return ExitCode.Success;
    }

    [LoggerMessage(LogLevel.Information, "Models {Model} are loaded. Joining the group that reads {Topic} at {Bootstrap}.")]
    private static partial void LogStarting(ILogger logger, string model, string topic, string bootstrap);
}
