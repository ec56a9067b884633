using System.Buffers;
using Confluent.Kafka;
using ScadaStream.Core.Models;
using ScadaStream.Formats.Wire;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Processing;
using ScadaStream.Simulation;
using ScadaStream.TestKit;

namespace ScadaStream.Benchmarks;

/// <summary>
/// The yardstick for `run`: consume, produce and commit in transactions of the same size, with the same client settings. For each
/// record it writes one ready-made assessment, and no state or status.
/// </summary>
internal static class PlainLoop
{
    /// <summary>Real assessments, so that they compress as the product's do.</summary>
    public static byte[][] Payloads(ModelBundle bundle, SimulatedFarm farm) =>
    [
        .. farm.Records().Take(100_000).GroupBy(record => record.Turbine).Take(20)
            .SelectMany(records => new MonitorRun(bundle, turbine: records.Key).Feed(records).Assessments)
            .OrderBy(assessment => assessment.Time)
            .Select(assessment =>
            {
                ArrayBufferWriter<byte> json = new();
                WireJson.Write(assessment, json);
                return json.WrittenSpan.ToArray();
            }),
    ];

    public static T While<T>(KafkaClients clients, string output, byte[][] payloads, Func<T> measure)
    {
        using CancellationTokenSource done = new();
        var loop = Task.Factory.StartNew(() => Loop(clients, output, payloads, done.Token), TaskCreationOptions.LongRunning);
        try
        {
            return measure();
        }
        finally
        {
            done.Cancel();
            loop.Wait();
        }
    }

    private static void Loop(KafkaClients clients, string output, byte[][] payloads, CancellationToken done)
    {
        var (wait, batch, next) = (TimeSpan.FromSeconds(30), new ProcessorOptions().MaxBatchRecords, 0);
        using var consumer = clients.Consumer(new() { GroupId = output });
        using var producer = clients.Producer(transactionalId: output);
        producer.InitTransactions(wait);
        consumer.Subscribe(clients.Topics.Records);
        while (!done.IsCancellationRequested)
        {
            Dictionary<TopicPartition, long> offsets = [];
            for (var i = 0; i < batch && consumer.Consume(i == 0 ? 100 : 0) is { } record; i++)
            {
                if (i == 0)
                {
                    producer.BeginTransaction();
                }

                producer.Produce(output, new() { Key = record.Message.Key, Value = payloads[next++ % payloads.Length] });
                offsets[record.TopicPartition] = record.Offset + 1;
            }

            if (offsets.Count > 0)
            {
                producer.SendOffsetsToTransaction(offsets.Select(entry => new TopicPartitionOffset(entry.Key, entry.Value)),
                    consumer.ConsumerGroupMetadata, wait);
                producer.CommitTransaction(wait);
            }
        }

        consumer.Close();
    }
}
