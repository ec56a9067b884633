using System.Text;
using Confluent.Kafka;
using ScadaStream.Kafka.Clients;
using ScadaStream.Kafka.Processing;

namespace ScadaStream.Kafka.Tests.Simulation;

/// <summary>One member of a <see cref="SimulatedCluster"/>. It takes the steps of the real session, in the same order.</summary>
internal sealed class SimulatedSession(SimulatedCluster cluster) : IBrokerSession
{
    private readonly Dictionary<int, Claim> _claims = [];
    private SimulatedCluster.Transaction? _transaction;
    private int _generation;

    public int PartitionCount => cluster.Partitions;

    /// <summary>Called between the steps of a transaction. It may throw, or let the rest of the world run on.</summary>
    public Action Interrupt { get; set; } = () => { };

    /// <summary>Given how many messages are there, says how many arrive now.</summary>
    public Func<int, int> Delivery { get; set; } = available => available;

    public void Poll(OwnedPartitions partitions, int maxRecords, TimeSpan wait)
    {
        _generation = cluster.Generation;
        partitions.Joined = true;
        for (var partition = 0; partition < PartitionCount; partition++)
        {
            if (cluster.Owners[partition] != this)
            {
                _claims.Remove(partition);
                partitions.Remove(partition);
                continue;
            }

            if (!_claims.TryGetValue(partition, out var claim))
            {
                _claims[partition] = claim = new(cluster.Log("scada.state", partition).Count);
                partitions.Assign(partition);
            }

            maxRecords -= Fetch(partitions, partition, claim, maxRecords);
            Restore(partitions, partition, claim);
        }
    }

    /// <summary>The group never hands a partition back without its having been given up first.</summary>
    public bool Believes(int partition) => _claims.ContainsKey(partition);

    public IReadOnlyList<InputMessage> ReadCommands(long from)
    {
        InputMessage[] commands = [.. cluster.Read("scada.commands", 0, from)];
        return commands[..Delivery(commands.Length)];
    }

    public long EndOf(int partition) => cluster.Log("scada.records", partition).Count;

    public void SetPaused(int partition, bool paused) => _claims[partition].Paused = paused;

    public void Send(in OutputMessage output) => cluster.Write(output, _transaction ??= cluster.Begin());

    public void Commit(IReadOnlyList<OutputMessage> states, IReadOnlyDictionary<int, long?> nextOffsets)
    {
        var transaction = _transaction ??= cluster.Begin();
        _transaction = null;
        try
        {
            Pause(transaction);
            foreach (var state in states)
                cluster.Write(state, cluster.Flaw == Flaw.StateOutsideTheTransaction ? null : transaction);
            Pause(transaction);
            if (nextOffsets.Count > 0 && _generation != cluster.Generation && cluster.Flaw != Flaw.NoFencing)
                throw new BatchAbortedException("The generation is stale.");
            foreach (var (partition, next) in nextOffsets)
                transaction.Offsets[partition] = next ?? cluster.Offsets[partition];
            Pause(transaction);
        }
        catch (BatchAbortedException)
        {
            cluster.End(transaction, commit: false);
            throw;
        }

        cluster.End(transaction, commit: true);
        try
        {
            Interrupt();
        }
        catch (BatchAbortedException)
        {
            throw new KafkaException(new Error(ErrorCode.Local_TimedOut, "The commit went through, and its answer was lost."));
        }
    }

    public void Dispose()
    {
        for (var partition = 0; partition < PartitionCount; partition++)
        {
            if (cluster.Owners[partition] == this)
                cluster.Give(partition, null);
        }
    }

    private void Pause(SimulatedCluster.Transaction transaction)
    {
        Interrupt();
        if (transaction.Committed is not null)
            throw new KafkaException(new Error(ErrorCode.ProducerFenced, "The transaction timed out."));
    }

    private int Fetch(OwnedPartitions partitions, int partition, Claim claim, int room)
    {
        if (claim.Paused || (claim.Position is null && cluster.Open.Any(transaction => transaction.Offsets.ContainsKey(partition))))
            return 0;
        claim.Position ??= cluster.Offsets[partition];
        var count = Math.Min(room, Delivery((int)(EndOf(partition) - claim.Position)));
        foreach (var message in cluster.Read("scada.records", partition, claim.Position.Value).Take(count))
            partitions.Receive(message);
        claim.Position += count;
        if (claim.Position == EndOf(partition))
            partitions.ReachEnd(partition, claim.Position.Value);
        return count;
    }

    private void Restore(OwnedPartitions partitions, int partition, Claim claim)
    {
        if (claim.Restored || Delivery(1) == 0)
            return;
        var blocked = cluster.Log("scada.state", partition).Take(claim.StateEnd).Any(entry => entry.Transaction is { Committed: null });
        if (blocked && cluster.Flaw != Flaw.RestoreStopsAtAnOpenTransaction)
            return;
        claim.Restored = true;
        var entries = cluster.Read("scada.state", partition).GroupBy(entry => Encoding.UTF8.GetString(entry.Key!));
        partitions.Restore(partition, entries.ToDictionary(key => key.Key, key => key.Last().Value!));
    }

    private sealed record Claim(int StateEnd)
    {
        public long? Position { get; set; }

        public bool Paused { get; set; }

        public bool Restored { get; set; }
    }
}
