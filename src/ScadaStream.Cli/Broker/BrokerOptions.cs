using System.CommandLine;
using ScadaStream.Core;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Topics;

namespace ScadaStream.Cli.Broker;

/// <summary>The options of every command that talks to a broker.</summary>
internal sealed class BrokerOptions
{
    private readonly Option<string> _bootstrap = new("--bootstrap")
    {
        Description = "Kafka brokers, as host:port with commas between.",
        HelpName = "HOSTS",
        Required = true,
    };

    private readonly Option<string> _prefix = new("--topic-prefix")
    {
        Description = "What every topic's name starts with.",
        HelpName = "PREFIX",
        DefaultValueFactory = _ => TopicNames.DefaultPrefix,
    };

    public void AddTo(Command command)
    {
        command.Add(_bootstrap);
        command.Add(_prefix);
    }

    public BrokerSettings Read(ParseResult parsed)
    {
        string[] hosts = parsed.GetRequiredValue(_bootstrap)
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

        // librdkafka would take a missing host for localhost.
        return hosts.Length > 0 && !hosts.Any(host => host.StartsWith(':'))
            ? new(string.Join(',', hosts), new(parsed.GetRequiredValue(_prefix)))
            : throw new UnusableInputException("--bootstrap must name at least one broker, as host:port.");
    }
}
