using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Confluent.Kafka;
using Microsoft.Extensions.Logging.Abstractions;
using ScadaStream.Core.Records;
using ScadaStream.EndToEnd.Tests.Service;
using ScadaStream.Formats.Bundles;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Embedded;
using ScadaStream.Kafka.Publishing;

namespace ScadaStream.EndToEnd.Tests.Telemetry;

/// <summary>A real processor on its own broker, with a gateway that sends trace headers, and a client of its probes.</summary>
internal sealed partial class ObservedService : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly KafkaClients _clients;
    private readonly IProducer<byte[]?, byte[]> _gateway;
    private readonly TopicReader _alerts;

    public ObservedService(params (string Name, string Value)[] environment)
    {
        _clients = new(Broker.CreateTopics(partitions: 1), NullLogger.Instance);
        BundleStore.Save(SampleModels.Bundle(["T01"]), Models);

        // One setting from each source.
        var file = _folder.Write("settings.yaml", $"models: '{Models}'\nkafka:\n  session.timeout.ms: 10000\n");
        Process = new(
            ["--config", file, "--urls", "http://127.0.0.1:0"], "run", [("SCADASTREAM_BOOTSTRAP", Broker.Bootstrap), .. environment]);
        (_gateway, _alerts) = (_clients.Producer(), new(_clients, _clients.Topics.Alerts));
    }

    /// <summary>Healthy records, with an overheat from the 60th on.</summary>
    public static ScadaRecord[] Records { get; } = SampleRecords.Eventful("T01")[..80];

    public EmbeddedBroker Broker { get; } = new();

    public ServiceProcess Process { get; }

    public string Models => _folder["models"];

    /// <summary>Each record is in a trace of its own, which its stamp gives away.</summary>
    public static string TraceOf(DateTimeOffset stamp) => $"{stamp.ToUnixTimeSeconds():x32}";

    public static string TraceParent(DateTimeOffset stamp) => $"00-{TraceOf(stamp)}-00f067aa0ba902b7-01";

    public void Send(IEnumerable<ScadaRecord> records, Func<DateTimeOffset, string>? traceParent = null)
    {
        var encoder = new MessageEncoder(_clients.Topics);
        foreach (var record in records)
        {
            var message = encoder.Encode(record) with
            {
                Headers = traceParent is null ? null : [("traceparent", traceParent(record.Time)), ("tracestate", "gateway=north")],
            };
            _gateway.Produce(message.Topic, message.ToKafka());
        }
    }

    public void SendGarbage(int count)
    {
        for (var i = 0; i < count; i++)
            _gateway.Produce(_clients.Topics.Records, new() { Value = "\u001b[2J{"u8.ToArray() });
    }

    public async Task<Dictionary<string, string>> FirstAlertHeaders()
    {
        ConsumeResult<byte[]?, byte[]?>? alert = null;
        await Until(() => (alert = _alerts.Read(TimeSpan.Zero)) is not null);
        return alert!.Message.Headers.ToDictionary(header => header.Key, header => Encoding.UTF8.GetString(header.GetValueBytes()));
    }

    public async Task<(HttpStatusCode Status, string Text)> Get(string path)
    {
        await Until(() => Address().IsMatch(Process.Log));
        using var response = await _http.GetAsync(new Uri(Address().Match(Process.Log).Groups[1].Value + path));
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task<Scrape> ScrapeUntil(Func<Scrape, bool> condition)
    {
        Scrape? scrape = null;
        await Until(async () => condition(scrape = new((await Get("/metrics")).Text)));
        return scrape!;
    }

    public Task Until(Func<bool> condition) => Until(() => Task.FromResult(condition()));

    public async Task Until(Func<Task<bool>> condition)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(1.5));
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        for (var ended = false; !await condition(); ended = Process.ExitCode is not null)
        {
            Assert.False(deadline.IsCancellationRequested || ended, $"Gave up. The log:\n{Process.Log}");
            await pace.WaitForNextTickAsync();
        }
    }

    public void Dispose()
    {
        Process.Dispose();
        _alerts.Dispose();
        _gateway.Dispose();
        _http.Dispose();
        Broker.Dispose();
        _folder.Dispose();
    }

    [GeneratedRegex(@"probes are at (http://127\.0\.0\.1:\d+)")]
    public static partial Regex Address();
}
