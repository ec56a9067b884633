using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace ScadaStream.Training.Learners;

/// <summary>Runs independent fits side by side.</summary>
internal static class Fits
{
    public static void Run(int count, ParallelOptions parallel, Action<int> fit)
    {
        // FastTree hands each small step to Task.Run and waits. On a pool thread that step runs in place; on any other it costs
        // two context switches. Items are taken singly, because fits differ tenfold in length.
        OrderablePartitioner<int> items = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
        try
        {
            Task.Run(() => Parallel.ForEach(items, parallel, fit)).GetAwaiter().GetResult();
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
