using ScadaStream.Core.Records;

namespace ScadaStream.Formats.Exports;

/// <summary>The ordering stage: merges files, each turbine's records in time order. At equal times the earlier file leads.</summary>
internal static class TimeMerge
{
    public static IEnumerable<ScadaRecord> Merge(IReadOnlyList<Export> files, RowTally tally, Action<RejectedInput> reject)
    {
        // A file waits in the queue at its first stamp, so it is not opened before its turn.
        var cursors = new IEnumerator<ScadaRecord>?[files.Count];
        PriorityQueue<int, Turn> queue = new(files.Select((file, i) => (i, new Turn(file.Survey.First.UtcTicks, i))));
        try
        {
            while (queue.TryDequeue(out int i, out _))
            {
                if (cursors[i] is IEnumerator<ScadaRecord> started)
                {
                    yield return started.Current;
                }

                IEnumerator<ScadaRecord> cursor = cursors[i] ??= InOrder(files[i], files, tally, reject).GetEnumerator();
                if (cursor.MoveNext())
                {
                    queue.Enqueue(i, new(cursor.Current.Time.UtcTicks, i));
                }
                else
                {
                    cursor.Dispose();
                    cursors[i] = null;
                }
            }
        }
        finally
        {
            Array.ForEach(cursors, cursor => cursor?.Dispose());
        }
    }

    /// <summary>A file that holds one turbine after another can stream too, unless another file's rows belong among its own.</summary>
    private static IEnumerable<ScadaRecord> InOrder(Export file, IReadOnlyList<Export> all, RowTally tally, Action<RejectedInput> reject)
    {
        bool streams = file.Survey.IsInTimeOrder
            || (file.Survey.IsEachTurbineInTimeOrder && !all.Any(other => other != file && other.Survey.Overlaps(file.Survey)));
        return streams ? file.Read(tally, reject) : file.Read(tally, reject).OrderBy(record => record.Time);
    }

    private readonly record struct Turn(long Ticks, int File) : IComparable<Turn>
    {
        public int CompareTo(Turn other) => Ticks != other.Ticks ? Ticks.CompareTo(other.Ticks) : File.CompareTo(other.File);
    }
}
