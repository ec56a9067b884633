using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Embedded;

namespace ScadaStream.EndToEnd.Tests;

public sealed class KafkaPathTests : IDisposable
{
    private static readonly string[] Outputs = ["assessments", "daily", "alerts"];

    private readonly ScratchFolder _folder = new();
    private readonly EmbeddedBroker _broker = new();

    public void Dispose()
    {
        _broker.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task The_same_records_through_Kafka_and_through_replay_give_identical_assessments_daily_summaries_and_alerts()
    {
        var (records, models) = (_folder["farm.csv"], _folder["models"]);
        (await Executable.Run("simulate", "--turbines", "2", "--days", "60", "--seed", "3", "--out", records)).Succeeded();
        var lines = File.ReadAllLines(records);
        var half = 1 + (lines.Length / 2);
        File.WriteAllLines(_folder["history.csv"], lines[..half]);
        (await Executable.Run("train", "--out", models, _folder["history.csv"])).Succeeded();

        // Three weeks with faults in them, whose outputs still fit in what the embedded broker retains.
        File.WriteAllLines(_folder["live.csv"], [lines[0], .. lines[half..(half + (2 * 144 * 21))]]);
        (await Executable.Run("replay", "--models", models, "--out", _folder["replay"], _folder["live.csv"])).Succeeded();
        var replayed = Outputs.ToDictionary(
            name => $"north.{name}", name => File.ReadAllLines(Path.Combine(_folder["replay"], $"{name}.jsonl")));

        var clients = new KafkaClients(_broker.CreateTopics(partitions: 3, "north"), NullLogger.Instance);
        string[] broker = ["--bootstrap", _broker.Bootstrap, "--topic-prefix", "north"];
        (await Executable.Run(["topics", .. broker])).Succeeded();
        (await Executable.Run(["publish", .. broker, _folder["live.csv"]])).Succeeded();
        var streamed = await Stream(["run", .. broker, "--models", models], clients, replayed);

        foreach (var (topic, expected) in replayed)
        {
            Assert.NotEmpty(expected);

            // Kafka keeps each turbine's order, and promises none between turbines.
            Assert.Equal(expected.OrderBy(Turbine, StringComparer.Ordinal), streamed[topic].OrderBy(Turbine, StringComparer.Ordinal));
        }
    }

    [Fact]
    public async Task Publish_sends_an_unusable_row_to_the_rejects_and_goes_on()
    {
        var clients = new KafkaClients(_broker.CreateTopics(partitions: 1), NullLogger.Instance);
        var file = _folder.Write("rows.csv", """
            turbine,time,wind_speed,power
            T01,2024-03-01T00:00:00Z,8.1,700
            T01,yesterday,8.2,710
            T01,2024-03-01T00:20:00Z,8.3,720
            """);

        var result = (await Executable.Run("publish", "--bootstrap", _broker.Bootstrap, file)).Succeeded();

        Assert.Contains("Published 2 records", result.Output);
        using var rejects = new TopicReader(clients, "scada.rejects");
        var reject = JsonElement.Parse(rejects.Read(TimeSpan.FromMinutes(1))!.Message.Value);
        Assert.EndsWith("rows.csv:3", reject.GetProperty("source").GetString());
        Assert.Equal("T01,yesterday,8.2,710", reject.GetProperty("original").GetString());
    }

    [Theory]
    [InlineData(null)]
    [InlineData("not a bundle")]
    public async Task A_missing_or_damaged_bundle_stops_run_with_one_sentence(string? bundle)
    {
        if (bundle is not null)
            File.WriteAllText(Formats.Bundles.BundleStore.PathIn(_folder.Root), bundle);

        var result = await Executable.Run("run", "--bootstrap", _broker.Bootstrap, "--models", _folder.Root);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(_folder.Root, Assert.Single(result.Error.TrimEnd().Split('\n')));
    }

    private static string Turbine(string json) => JsonElement.Parse(json).GetProperty("turbine").GetString()!;

    /// <summary>Runs the service until each topic has had as many messages as expected, and returns them with any that followed.</summary>
    private static async Task<Dictionary<string, List<string>>> Stream(
        string[] run, KafkaClients clients, Dictionary<string, string[]> expected)
    {
        var received = expected.Keys.ToDictionary(topic => topic, _ => new List<string>());
        using var reader = new TopicReader(clients, [.. expected.Keys]);
        using var service = Process.Start(Executable.StartInfo(run))!;
        var log = service.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken);
        bool Complete() => expected.All(topic => received[topic.Key].Count >= topic.Value.Length);
        try
        {
            while (reader.Read(Complete() ? TimeSpan.FromMilliseconds(300) : TimeSpan.FromMinutes(2)) is { } message)
                received[message.Topic].Add(Encoding.UTF8.GetString(message.Message.Value!));
        }
        finally
        {
            service.Kill();
        }

        Assert.True(Complete(), $"Outputs are missing. The service logged: {await log}");
        return received;
    }
}
