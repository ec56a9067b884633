using ScadaStream.Core;

namespace ScadaStream.Training.Calibration;

/// <summary>Row numbers to learn from, and row numbers to measure the error on.</summary>
internal sealed record Split(int[] Train, int[] Test);

/// <summary>Ways to hold rows out.</summary>
internal static class Splits
{
    private const int Folds = 3;

    /// <summary>The papers' way. Neighbours in time land on both sides, which flatters the error.</summary>
    public static Split[] Random(int rows, double trainShare, int repeats, long seed)
    {
        SeededRandom random = new(seed);
        return [.. Enumerable.Range(0, repeats).Select(_ =>
        {
            int[] order = [.. Enumerable.Range(0, rows)];
            random.Shuffle(order.AsSpan());
            int cut = (int)(trainShare * rows);
            return new Split([.. order[..cut].Order()], [.. order[cut..].Order()]);
        })];
    }

    /// <summary>Holds out each row once: by whole turbines where there are several, and else by whole weeks.</summary>
    public static Split[] Blocks(IReadOnlyList<(string Turbine, DateTimeOffset Time)> rows)
    {
        int[] blocks = Rank(rows.Select(row => row.Turbine));
        if (blocks[^1] == 0)
        {
            blocks = Rank(rows.Select(row => (int)((row.Time - rows[0].Time).TotalDays / 7)));
        }

        // Where one block has most of the rows, the others could not stand in for it.
        if (blocks.CountBy(block => block % Folds).Any(fold => fold.Value > 0.8 * rows.Count))
        {
            blocks = [.. Enumerable.Range(0, rows.Count).Select(row => (int)((long)row * Folds / rows.Count))];
        }

        int[] all = [.. Enumerable.Range(0, rows.Count)];
        return [.. Enumerable.Range(0, Folds)
            .Select(fold =>
                new Split([.. all.Where(row => blocks[row] % Folds != fold)], [.. all.Where(row => blocks[row] % Folds == fold)]))
            .Where(split => split.Test.Length > 0)];
    }

    /// <summary>At most this many of the items, evenly spread. Ten-minute neighbours are so alike that little is lost.</summary>
    public static T[] Thin<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most ? [.. items] : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * items.Count / most)])];

    private static int[] Rank<T>(IEnumerable<T> keys)
        where T : notnull
    {
        Dictionary<T, int> ranks = [];
        return [.. keys.Select(key => ranks.TryGetValue(key, out int rank) ? rank : ranks[key] = ranks.Count)];
    }
}
