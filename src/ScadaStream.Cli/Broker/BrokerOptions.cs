using System.Collections;
using System.Collections.Immutable;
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

    private readonly Option<string[]> _settings = new("--kafka", "-X")
    {
        Description = $"A librdkafka setting; repeat it for more. {ClientSettingsReader.EnvironmentPrefix}* variables set them too.",
        HelpName = "NAME=VALUE",
    };

    private readonly Option<string> _file = new("--kafka-config")
    {
        Description = "A file of librdkafka settings, one name=value on each line.",
        HelpName = "FILE",
    };

    public void AddTo(Command command)
    {
        command.Add(_bootstrap);
        command.Add(_prefix);
        command.Add(_settings);
        command.Add(_file);
    }

    public BrokerSettings Read(ParseResult parsed)
    {
        string[] hosts = parsed.GetRequiredValue(_bootstrap)
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

        // librdkafka would take a missing host for localhost.
        return hosts.Length > 0 && !hosts.Any(host => host.StartsWith(':'))
            ? new(string.Join(',', hosts), new(parsed.GetRequiredValue(_prefix))) { ClientSettings = ClientSettings(parsed) }
            : throw new UnusableInputException("--bootstrap must name at least one broker, as host:port.");
    }

    private ImmutableDictionary<string, string> ClientSettings(ParseResult parsed)
    {
        var reader = new ClientSettingsReader();
        if (parsed.GetValue(_file) is string path)
            reader.AddFile(path);
        reader.AddEnvironment(Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Select(variable => KeyValuePair.Create((string)variable.Key, (string?)variable.Value ?? "")));
        Array.ForEach(parsed.GetValue(_settings) ?? [], reader.AddFlag);
        return reader.Settings;
    }
}
