using System.Buffers;
using System.Runtime.InteropServices;
using ScadaStream.Cli.Input;
using ScadaStream.Core.Monitoring;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Exports;
using ScadaStream.Formats.Wire;

namespace ScadaStream.Cli.Replay;

/// <summary>Feeds files to the monitor, as the processor feeds it a topic.</summary>
internal static class ReplayRun
{
    /// <summary>The callbacks are called in the order of the input, and never two at once.</summary>
    public static void Run(
        TurbineMonitor monitor, InputFiles files, Action<ScadaRecord, MonitorStep> accept, Action<RejectedInput> reject, CancellationToken cancellation)
    {
        Dictionary<string, TurbineState> states = [];
        RowTally tally = files.Tally;
        foreach (ScadaRecord record in files.Read(reject))
        {
            cancellation.ThrowIfCancellationRequested();
            ref TurbineState? state = ref CollectionsMarshal.GetValueRefOrAddDefault(states, record.Turbine, out _);
            MonitorStep step = monitor.Observe(state ?? TurbineState.Initial(record.Turbine), record, record.Time);
            state = step.State;
            if (step.Rejection is Rejection rejection)
            {
                ArrayBufferWriter<byte> original = new();
                RecordWriter.Write(record, original);
                reject(new($"{record.Turbine} at {record.Time.UtcDateTime:s}Z", record.Turbine, rejection, original.WrittenMemory));
                (tally.Used, tally.Rejected) = (tally.Used - 1, tally.Rejected + 1);
            }
            else if (step.Outcome == Outcome.Duplicate)
            {
                (tally.Used, tally.Duplicate) = (tally.Used - 1, tally.Duplicate + 1);
            }
            else
            {
                accept(record, step);
            }
        }
    }
}
