using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging.Abstractions;
using ScadaStream.Core.Alerts;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Bundles;
using ScadaStream.Formats.Wire;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Embedded;
using ScadaStream.Kafka.Publishing;
using ScadaStream.Kafka.Topics;
using ScadaStream.TestKit;

namespace ScadaStream.Benchmarks;

/// <summary>The real `run` process with 1,000 turbines, on the broker in SCADASTREAM_TEST_BOOTSTRAP or else the embedded one.</summary>
internal sealed class Service : IDisposable
{
    private const int Turbines = 1000;

    /// <summary>Enough for the embedded broker to hold the whole backlog.</summary>
    private const int Partitions = 16;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly string? _bootstrap = Environment.GetEnvironmentVariable("SCADASTREAM_TEST_BOOTSTRAP");
    private readonly EmbeddedBroker? _embedded;
    private readonly ScratchFolder _models = new();

    private Service() => _embedded = string.IsNullOrEmpty(_bootstrap) ? new() : null;

    public static void Measure(Scorecard card)
    {
        using Service service = new();
        var farm = Fleet.Simulate(Turbines, days: 3);
        var bundle = BundleStore.Save(Fleet.Bundle(farm), service._models.Root);
        var broker = service._embedded is null ? "Apache Kafka" : "the embedded broker";
        var clients = service.Topics();
        using (RecordPublisher publisher = new(clients))
        {
            farm.Records().ToList().ForEach(record => publisher.Publish(record, default));
            publisher.Flush(default);
        }

        var (ready, rate, mib) = service.Run(clients, process =>
        {
            var (first, perSecond) = Drain(clients, clients.Topics.Assessments, farm.RecordCount);
            return (first, perSecond, process.PeakWorkingSet64 / 1048576.0);
        });
        var elsewhere = service.Topics().Topics.Assessments;
        var plain = PlainLoop.While(clients, elsewhere, PlainLoop.Payloads(bundle, farm), () => Drain(clients, elsewhere, farm.RecordCount).PerSecond);
        var delays = service.AlertDelays(farm.Records());

        card.Ratio($"`run` on {broker}, against a plain loop", rate, plain, "records/s", least: 0.5);
        card.AtMost($"Record to alert at 1,000 a second: p99 of {delays.Count}", delays[(int)(0.99 * delays.Count)], "ms", 250);
        card.AtMost("`run` with 1,000 turbines: start to first assessment", ready, "s", 15);
        card.AtMost("Its peak memory", mib, "MiB", 2048);
    }

    public void Dispose()
    {
        _embedded?.Dispose();
        _models.Dispose();
    }

    /// <summary>Watches a topic fill: the seconds to its first message, and the rate from then on.</summary>
    private static (double First, double PerSecond) Drain(KafkaClients clients, string topic, long count)
    {
        var clock = Stopwatch.StartNew();
        using var probe = clients.Consumer(new() { GroupId = "probe" });
        (double Seconds, long Count)? first = null;
        while (clock.Elapsed < Patience)
        {
            var written = Enumerable.Range(0, Partitions).Sum(partition => probe.QueryWatermarkOffsets(new(topic, partition), Patience).High);
            first ??= written > 0 ? (clock.Elapsed.TotalSeconds, written) : null;
            if (written >= count && first is var (seconds, before))
            {
                return (seconds, (written - before) / (clock.Elapsed.TotalSeconds - seconds));
            }

            Task.Delay(100).Wait();
        }

        throw new TimeoutException($"{topic} did not fill.");
    }

    /// <summary>Each turbine loses its power signal at a moment of its own, so that alerts are spread over the whole run. In ms, sorted.</summary>
    private List<double> AlertDelays(IEnumerable<ScadaRecord> records)
    {
        var clients = Topics();
        ConcurrentDictionary<(string, DateTimeOffset), long> sent = [];
        return Run(clients, _ =>
        {
            using RecordPublisher publisher = new(clients);
            using TopicReader alerts = new(clients, clients.Topics.Alerts);
            var gateway = Task.Run(() =>
            {
                Stopwatch? clock = null;
                foreach (var (i, record) in records.Take(28 * Turbines).Index())
                {
                    if (i == Turbines)
                    {
                        Drain(clients, clients.Topics.Assessments, Turbines);
                        clock = Stopwatch.StartNew();
                    }

                    if (clock is not null && i - Turbines - clock.ElapsedMilliseconds is > 0 and var early)
                    {
                        Task.Delay((int)early).Wait();
                    }

                    sent[(record.Turbine, record.Time)] = Stopwatch.GetTimestamp();
                    publisher.Publish(i / Turbines > 2 + (i % Turbines % 20) ? record.With(Signals.Power, double.NaN) : record, default);
                }

                publisher.Flush(default);
            });
            List<double> delays = [];
            while (delays.Count < Turbines)
            {
                var alert = WireJson.ReadAlert((alerts.Read(Patience) ?? throw new TimeoutException("An alert did not come.")).Message.Value);
                if (alert is { Kind: AlertKind.PowerSignalLost, Transition: AlertTransition.Raised })
                {
                    delays.Add(Stopwatch.GetElapsedTime(sent[(alert.Turbine, alert.Time)]).TotalMilliseconds);
                }
            }

            gateway.Wait();
            return delays.Order().ToList();
        });
    }

    private KafkaClients Topics()
    {
        var prefix = $"bench-{Guid.NewGuid():N}";
        KafkaClients clients = new(_embedded?.CreateTopics(Partitions, prefix) ?? new(_bootstrap!, new(prefix)), NullLogger.Instance);
        if (_embedded is null)
        {
            using TopicAdmin admin = new(clients);
            admin.Create(Partitions);
        }

        return clients;
    }

    private T Run<T>(KafkaClients clients, Func<Process, T> measure)
    {
        // The embedded broker holds every empty fetch for its whole time, where a real one answers as soon as data arrives.
        string[] tuning = _embedded is null ? [] : ["--kafka", "fetch.wait.max.ms=20"];
        using var process = Process.Start(
            Processes.Product, ["run", "--bootstrap", clients.Bootstrap, "--topic-prefix", clients.Topics.Prefix, "--models", _models.Root, .. tuning]);
        try
        {
            return measure(process);
        }
        finally
        {
            process.Kill();
            process.WaitForExit();
        }
    }
}
