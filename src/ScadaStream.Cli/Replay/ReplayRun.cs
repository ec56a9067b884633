using System.Buffers;
using System.Runtime.CompilerServices;
using ScadaStream.Cli.Input;
using ScadaStream.Core.Monitoring;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Wire;

namespace ScadaStream.Cli.Replay;

/// <summary>Feeds files to the monitor, as the processor feeds it a topic. Reading, judging and writing overlap.</summary>
internal static class ReplayRun
{
    // A batch should give each turbine several records, or its models leave the cache between them. Beyond that, small is cheaper.
    private const int MinBatch = 128, PerTurbine = 16, MaxBatch = 16_000;

    /// <summary>The callbacks are called on the caller's thread, in the order of the input.</summary>
    /// <param name="accept">A step's outputs are its own, but its state may be from a few records later.</param>
    public static void Run(
        TurbineMonitor monitor, InputFiles files, Action<ScadaRecord, MonitorStep> accept, Action<RejectedInput> reject,
        CancellationToken cancellation)
    {
        Dictionary<string, StrongBox<TurbineState>> states = [];
        (long refused, long resent) = (0, 0);
        foreach (Batch batch in Read(files).Ahead(cancellation).Select(batch => Judge(batch, monitor, states)).Ahead(cancellation))
        {
            batch.Rejects.ForEach(reject);
            for (int i = 0; i < batch.Records.Count; i++)
            {
                (ScadaRecord record, MonitorStep step) = (batch.Records[i], batch.Steps[i]);
                if (step.Rejection is Rejection rejection)
                {
                    ArrayBufferWriter<byte> original = new();
                    RecordWriter.Write(record, original);
                    reject(new($"{record.Turbine} at {record.Time.UtcDateTime:s}Z", record.Turbine, rejection, original.WrittenMemory));
                    refused++;
                }
                else if (step.Outcome == Outcome.Duplicate)
                {
                    resent++;
                }
                else
                {
                    accept(record, step);
                }
            }
        }

        files.Tally.Used -= refused + resent;
        files.Tally.Rejected += refused;
        files.Tally.Duplicate += resent;
    }

    private static IEnumerable<Batch> Read(InputFiles files)
    {
        Batch batch = new();
        HashSet<string> turbines = [];
        foreach (ScadaRecord record in files.Read(reject => batch.Rejects.Add(reject)))
        {
            batch.Records.Add(record);
            turbines.Add(record.Turbine);
            if (batch.Records.Count + batch.Rejects.Count >= Math.Clamp(PerTurbine * turbines.Count, MinBatch, MaxBatch))
            {
                yield return batch;
                batch = new();
            }
        }

        yield return batch;
    }

    // Turbines share nothing, so where a batch has several and there are cores to spare, they are judged side by side.
    private static Batch Judge(Batch batch, TurbineMonitor monitor, Dictionary<string, StrongBox<TurbineState>> states)
    {
        (StrongBox<TurbineState> State, IEnumerable<int> Rows)[] turbines =
        [
            .. Enumerable.Range(0, batch.Records.Count).GroupBy(i => batch.Records[i].Turbine).Select(rows =>
                (states.GetValueOrDefault(rows.Key) ?? (states[rows.Key] = new(TurbineState.Initial(rows.Key))), rows)),
        ];
        batch.Steps = new MonitorStep[batch.Records.Count];
        Parallel.ForEach(turbines,
            new() { MaxDegreeOfParallelism = Math.Clamp(Environment.ProcessorCount - 1, 1, Math.Max(1, turbines.Length)) }, turbine =>
        {
            foreach (int i in turbine.Rows)
            {
                batch.Steps[i] = monitor.Observe(turbine.State.Value!, batch.Records[i], batch.Records[i].Time);
                turbine.State.Value = batch.Steps[i].State;
            }

            // Every state that waits in the queue is copied by the collector, so only the last is kept alive.
            foreach (int i in turbine.Rows)
            {
                batch.Steps[i] = batch.Steps[i] with { State = turbine.State.Value! };
            }
        });
        return batch;
    }

    private sealed class Batch
    {
        public List<ScadaRecord> Records { get; } = new(MinBatch);

        public MonitorStep[] Steps { get; set; } = [];

        public List<RejectedInput> Rejects { get; } = [];
    }
}
