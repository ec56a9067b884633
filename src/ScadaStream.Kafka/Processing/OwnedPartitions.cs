using Microsoft.Extensions.Logging;
using ScadaStream.Formats.Snapshots;
using ScadaStream.Formats.Text;

namespace ScadaStream.Kafka.Processing;

/// <summary>This instance's share of the records topic, which a <see cref="IBrokerSession"/> keeps up to date.</summary>
internal sealed class OwnedPartitions(ILogger logger)
{
    private readonly SortedDictionary<int, OwnedPartition> _partitions = [];

    public IReadOnlyCollection<OwnedPartition> All => _partitions.Values;

    public IEnumerable<OwnedPartition> Running => All.Where(partition => partition.Phase == PartitionPhase.Running);

    public void Assign(int partition) => _partitions[partition] = new(partition);

    /// <summary>Revoked or lost: there is nothing to commit either way, and the next owner reads the backlog again.</summary>
    public void Remove(int partition)
    {
        if (_partitions.Remove(partition))
            logger.PartitionRemoved(partition);
    }

    /// <param name="snapshots">Each turbine's newest committed snapshot.</param>
    public void Restore(int partition, IReadOnlyDictionary<string, byte[]> snapshots)
    {
        OwnedPartition owned = _partitions[partition];
        foreach ((string turbine, byte[] bytes) in snapshots)
        {
            try
            {
                owned.Turbines[turbine] = StateSnapshot.Read(bytes);
            }
            catch (InvalidDataException unreadable)
            {
                owned.Turbines.Clear();
                owned.Phase = PartitionPhase.Stopped;
                logger.PartitionStopped(partition, UserText.Quote(turbine), unreadable.Message);
                return;
            }
        }

        owned.Phase = PartitionPhase.Running;
        logger.PartitionRestored(partition, owned.Turbines.Count);
    }

    public void Receive(in InputMessage message)
    {
        if (_partitions.TryGetValue(message.Partition, out OwnedPartition? owned))
            owned.Backlog.Add(message);
    }
}
