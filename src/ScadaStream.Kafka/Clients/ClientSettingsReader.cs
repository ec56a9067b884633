using System.Collections.Immutable;
using ScadaStream.Core;

namespace ScadaStream.Kafka.Clients;

/// <summary>Gathers librdkafka settings from a file, the environment and flags; the later wins. No error repeats a value.</summary>
internal sealed class ClientSettingsReader
{
    /// <summary>Not SCADASTREAM_KAFKA_, which Kubernetes fills with addresses when a service is called scadastream-kafka.</summary>
    public const string EnvironmentPrefix = "SCADASTREAM_RDKAFKA_";

    private const string FromFile = ".file";

    // Delivery rests on these. Overriding them in silence would leave a user believing in a setting that is not in force.
    private static readonly string[] Reserved =
    [
        "bootstrap.servers", "metadata.broker.list", "group.id", "transactional.id", "isolation.level", "enable.auto.commit",
        "enable.auto.offset.store", "auto.offset.reset", "enable.partition.eof", "partitioner", "partition.assignment.strategy",
        "acks", "request.required.acks", "dotnet.producer.enable.delivery.reports", "delivery.report.only.error",
    ];

    private readonly Dictionary<string, string> _settings = new(StringComparer.Ordinal);

    public ImmutableDictionary<string, string> Settings => _settings.ToImmutableDictionary();

    public static bool IsSecret(string name) =>
        name is "ssl.key.pem" or "sasl.oauthbearer.config" or "sasl.jaas.config"
        || name.EndsWith("password", StringComparison.Ordinal) || name.EndsWith("secret", StringComparison.Ordinal)
        || name.EndsWith("passphrase", StringComparison.Ordinal) || name.EndsWith("private.key.pem", StringComparison.Ordinal);

    /// <summary>Lines of <c>name=value</c>, as kcat reads them. A line that starts with # is a comment.</summary>
    public void AddFile(string path)
    {
        string[] lines = ReadText(path).Split(["\r\n", "\r", "\n"], StringSplitOptions.TrimEntries);
        for (int i = 0; i < lines.Length; i++)
        {
            if (lines[i] is not ("" or ['#', ..]))
                AddLine(lines[i], $"Line {i + 1} of {path}");
        }
    }

    /// <param name="place">Where it stands, for an error.</param>
    public void AddLine(string setting, string place) => Add(Split(setting, place));

    /// <summary>SCADASTREAM_RDKAFKA_SASL_PASSWORD sets sasl.password. Two underscores stand for one.</summary>
    public void AddEnvironment(IEnumerable<KeyValuePair<string, string>> variables)
    {
        foreach ((string name, string value) in variables.OrderBy(variable => variable.Key, StringComparer.Ordinal))
        {
            if (name.StartsWith(EnvironmentPrefix, StringComparison.Ordinal) && value.Length > 0)
                Add((name[EnvironmentPrefix.Length..].ToLowerInvariant().Replace('_', '.').Replace("..", "_"), value));
        }
    }

    public void AddFlag(string setting)
    {
        (string name, string value) = Split(setting, "Each --kafka");
        if (IsSecret(name))
        {
            throw new UnusableInputException(
                $"{name} is a secret, and other users can read a command line; give --kafka {name}{FromFile}=PATH, " +
                $"or set {EnvironmentPrefix}{name.ToUpperInvariant().Replace('.', '_')}.");
        }

        Add((name, value));
    }

    private static (string Name, string Value) Split(string setting, string place) =>
        setting.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, string value]
        && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_')
            ? (name.ToLowerInvariant(), value)
            : throw new UnusableInputException($"{place} must be a librdkafka setting, as name=value.");

    private static string ReadText(string path) => SettingsText.Read(path, "The Kafka settings");

    private void Add((string Name, string Value) setting)
    {
        (string name, string value) = setting;
        if (name.EndsWith(FromFile, StringComparison.Ordinal) && IsSecret(name[..^FromFile.Length]))
            (name, value) = (name[..^FromFile.Length], ReadText(value).TrimEnd('\r', '\n'));
        if (name == "group.protocol" && !value.Equals("classic", StringComparison.OrdinalIgnoreCase))
            throw new UnusableInputException("The Kafka setting group.protocol can only be classic in ScadaStream; remove it.");
        _settings[name] = Reserved.Contains(name)
            ? throw new UnusableInputException($"The Kafka setting {name} is ScadaStream's own to choose; remove it.")
            : value;
    }
}
