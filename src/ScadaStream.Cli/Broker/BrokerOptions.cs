using System.CommandLine;
using ScadaStream.Cli.Settings;
using ScadaStream.Core;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Topics;

namespace ScadaStream.Cli.Broker;

/// <summary>The options of every command that talks to a broker.</summary>
internal sealed class BrokerOptions
{
    private readonly Option<string> _bootstrap = new("--bootstrap")
    {
        Description = "Kafka brokers, as host:port with commas between. Required.",
        HelpName = "HOSTS",
    };

    private readonly Option<string> _prefix = new("--topic-prefix")
    {
        Description = "What every topic's name starts with.",
        HelpName = "PREFIX",
        DefaultValueFactory = _ => TopicNames.DefaultPrefix,
    };

    private readonly ClientSettingsOption _settings = new();

    private readonly Option<string> _file = new("--kafka-config")
    {
        Description = "A file of librdkafka settings, one name=value on each line.",
        HelpName = "FILE",
    };

    private readonly Option<string> _config = new(SettingSources.ConfigFlag)
    {
        Description = "The services' settings as YAML, by flag name. A flag beats its SCADASTREAM_* variable, which beats the file.",
        HelpName = "FILE",
    };

    public void AddTo(Command command)
    {
        command.Add(_bootstrap);
        command.Add(_prefix);
        command.Add(_settings);
        command.Add(_file);
        command.Add(_config);
    }

    public BrokerSettings Read(ParseResult parsed)
    {
        string[] hosts = (parsed.GetValue(_bootstrap) ?? "")
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

        // librdkafka would take a missing host for localhost.
        return hosts.Length > 0 && !hosts.Any(host => host.StartsWith(':'))
            ? new(string.Join(',', hosts), new(parsed.GetRequiredValue(_prefix)))
            {
                ClientSettings = _settings.Read(parsed, parsed.GetValue(_file)),
            }
            : throw new UnusableInputException("--bootstrap, or SCADASTREAM_BOOTSTRAP, must name at least one broker, as host:port.");
    }
}
