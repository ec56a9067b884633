using System.Collections.Immutable;
using System.Text;
using ScadaStream.Core.Alerts;
using ScadaStream.Core.Monitoring;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Snapshots;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Publishing;

namespace ScadaStream.Kafka.Processing;

/// <summary>One transaction's work. It changes nothing in memory until it has committed, so dropping it is the rollback.</summary>
/// <param name="turbines">How many this instance remembers already.</param>
internal sealed class Batch(Pipeline pipeline, IBrokerSession session, MessageEncoder encoder, int turbines)
{
    private static readonly Rejection NoKey = new(RejectReason.WrongKey, "The message has no key; its key must be the turbine id.");
    private static readonly Rejection OtherKey = new(RejectReason.WrongKey, "The message's key is not the turbine id in its value.");

    private readonly DateTimeOffset _now = pipeline.Clock.GetUtcNow();
    private readonly Dictionary<(OwnedPartition Partition, string Turbine), StateSnapshot> _changed = [];
    private readonly List<(OwnedPartition Partition, int Count)> _taken = [];
    private int _turbines = turbines;
    private long _assessed, _resent, _rejected, _reread, _days, _alerts;

    /// <summary>Runs the first <paramref name="count"/> messages of the partition's backlog through the monitor.</summary>
    public void Take(OwnedPartition partition, int count)
    {
        for (int i = 0; i < count; i++)
            Handle(partition, partition.Backlog[i]);
        _taken.Add((partition, count));
    }

    public ProcessorTally Commit()
    {
        // Status and state are compacted, so only a turbine's last in the batch is worth writing.
        List<OutputMessage> states = new(_changed.Count);
        foreach (((OwnedPartition partition, string turbine), StateSnapshot snapshot) in _changed)
        {
            if (snapshot.State.Status() is { } status)
                session.Send(encoder.Encode(status));
            states.Add(encoder.Encode(turbine, snapshot, partition.Number));
        }

        session.Commit(states, _taken.ToDictionary(t => t.Partition.Number, t => t.Partition.Backlog[t.Count - 1].Offset + 1));

        foreach (((OwnedPartition partition, string turbine), StateSnapshot snapshot) in _changed)
            partition.Turbines[turbine] = snapshot;
        foreach ((OwnedPartition partition, int count) in _taken)
            partition.Backlog.RemoveRange(0, count);
        return new(_assessed, _resent, _rejected, _reread, _days, _alerts);
    }

    private static string? TurbineInKey(in InputMessage message) =>
        message.Key is { } key && Encoding.UTF8.GetString(key) is { } id && RecordLimits.CheckTurbine(id) is null ? id : null;

    private void Handle(OwnedPartition partition, in InputMessage message)
    {
        if (!pipeline.Parser.TryParse(message.Value ?? [], out ScadaRecord? record, out Rejection? unreadable))
        {
            Reject(message, TurbineInKey(message), unreadable);
            return;
        }

        StateSnapshot? before = _changed.GetValueOrDefault((partition, record.Turbine))
            ?? partition.Turbines.GetValueOrDefault(record.Turbine);
        if (Check(message, record, known: before is not null) is { } rejection)
        {
            Reject(message, record.Turbine, rejection);
            return;
        }

        // Offsets start again when a topic is recreated, so a record newer than the state is never taken for a re-read.
        if (before is not null && message.Offset <= before.RecordOffset && record.Time <= before.State.Timeline.Newest)
        {
            _reread++;
            return;
        }

        TurbineState state = before?.State ?? TurbineState.Initial(record.Turbine);
        MonitorStep step = pipeline.Monitor.Observe(state, record, _now);
        if (step.Rejection is { } refused)
            Reject(message, record.Turbine, refused);
        else if (step.Outcome == Outcome.Duplicate)
            _resent++;
        Emit(step);
        if (ReferenceEquals(step.State, state))
            return;

        if (before is null)
            _turbines++;
        IReadOnlyDictionary<int, long> commandOffsets = before?.CommandOffsets ?? ImmutableDictionary<int, long>.Empty;
        _changed[(partition, record.Turbine)] = new(step.State, message.Offset, commandOffsets);
    }

    private Rejection? Check(in InputMessage message, ScadaRecord record, bool known)
    {
        if (message.Key is null)
            return NoKey;
        if (Encoding.UTF8.GetString(message.Key) != record.Turbine)
            return OtherKey;

        // A flood of made-up ids must not lock out a turbine that the models or the farm file name.
        if (!known && _turbines >= pipeline.Options.MaxTurbines && !pipeline.Monitor.Knows(record.Turbine))
            return new(RejectReason.TooManyTurbines, $"This instance is at its limit of {pipeline.Options.MaxTurbines} turbines.");
        return RecordLimits.CheckTime(record.Time, _now);
    }

    private void Emit(MonitorStep step)
    {
        if (step.Assessment is { } assessment)
        {
            session.Send(encoder.Encode(assessment));
            _assessed++;
        }

        if (step.Daily is { } daily)
        {
            session.Send(encoder.Encode(daily));
            _days++;
        }

        foreach (AlertEvent alert in step.Alerts)
        {
            session.Send(encoder.Encode(alert));
            _alerts++;
        }
    }

    private void Reject(in InputMessage message, string? turbine, Rejection rejection)
    {
        string source = $"{pipeline.Topics.Records}[{message.Partition}]@{message.Offset}";
        session.Send(encoder.Encode(new RejectedInput(source, turbine, rejection, message.Value)));
        _rejected++;
    }
}
