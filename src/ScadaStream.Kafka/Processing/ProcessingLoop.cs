using Microsoft.Extensions.Logging;
using ScadaStream.Kafka.Publishing;

namespace ScadaStream.Kafka.Processing;

/// <summary>
/// Polls, then runs and commits one batch. No batch is open during a poll, so a rebalance finds everything committed.
/// It has no thread and no timer of its own: a simulation can step it against any <see cref="IBrokerSession"/>.
/// </summary>
internal sealed class ProcessingLoop(Pipeline pipeline, IBrokerSession session, ILogger logger)
{
    // A rebalance aborts a batch or two. More than this is a fault that a new session, after a pause, has a better chance with.
    private const int MaxAbortsInARow = 10;
    private static readonly TimeSpan IdleWait = TimeSpan.FromMilliseconds(100);

    private readonly MessageEncoder _encoder = new(pipeline.Topics);
    private readonly int _maxRecords = pipeline.Options.MaxBatchRecords;
    private int _abortsInARow;

    public OwnedPartitions Partitions { get; } = new(logger);

    /// <returns>What was committed, or null when there was nothing to do or the batch was aborted.</returns>
    public ProcessorTally? Step()
    {
        int waiting = Partitions.Running.Sum(partition => partition.Backlog.Count);
        session.Poll(Partitions, Math.Max(1, _maxRecords - waiting), waiting > 0 && _abortsInARow == 0 ? TimeSpan.Zero : IdleWait);
        BoundBacklogs();
        if (!Partitions.Running.Any(partition => partition.Backlog.Count > 0))
            return null;

        try
        {
            ProcessorTally committed = Fill().Commit();
            _abortsInARow = 0;
            return committed;
        }
        catch (BatchAbortedException aborted) when (_abortsInARow < MaxAbortsInARow)
        {
            _abortsInARow++;
            logger.BatchAborted(aborted.Message);
            return null;
        }
    }

    private Batch Fill()
    {
        var batch = new Batch(pipeline, session, _encoder, Partitions.All.Sum(partition => partition.Turbines.Count));
        int room = _maxRecords;
        foreach (OwnedPartition partition in Partitions.Running)
        {
            int count = Math.Min(room, partition.Backlog.Count);
            if (count > 0)
                batch.Take(partition, count);
            room -= count;
        }

        return batch;
    }

    // Polling goes on during a restore, or the group would expel us. So a partition that cannot run yet is paused instead.
    private void BoundBacklogs()
    {
        foreach (OwnedPartition partition in Partitions.All)
        {
            bool pause = partition.Phase != PartitionPhase.Running && partition.Backlog.Count >= _maxRecords;
            if (pause != partition.Paused)
                session.SetPaused(partition.Number, pause);
            partition.Paused = pause;
        }
    }
}
