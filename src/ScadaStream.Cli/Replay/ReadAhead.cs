using System.Collections.Concurrent;

namespace ScadaStream.Cli.Replay;

internal static class ReadAhead
{
    private const int Depth = 2;

    /// <summary>Runs the source on a thread of its own, a few items ahead. Its exception is thrown after its last item.</summary>
    public static IEnumerable<T> Ahead<T>(this IEnumerable<T> source, CancellationToken cancellation)
    {
        using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using BlockingCollection<T> queue = new(Depth);
        Task producer = Task.Factory.StartNew(Produce, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            foreach (T item in queue.GetConsumingEnumerable(cancellation))
            {
                yield return item;
            }

            producer.GetAwaiter().GetResult();
        }
        finally
        {
            // The queue must outlive the producer, whose own failure no longer matters once the consumer has left.
            abandoned.Cancel();
            producer.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        void Produce()
        {
            try
            {
                foreach (T item in source)
                {
                    queue.Add(item, abandoned.Token);
                }
            }
            finally
            {
                queue.CompleteAdding();
            }
        }
    }
}
