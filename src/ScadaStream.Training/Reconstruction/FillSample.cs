using ScadaStream.Core.Records;

namespace ScadaStream.Training.Reconstruction;

/// <summary>A record with a measured power, the record before it, and the half of the data in which it is held out.</summary>
internal sealed record FillSample(ScadaRecord Record, ScadaRecord? Previous, bool Fold)
{
    private const int RecordsPerWeek = 7 * 144;

    public double Power => Record[Signals.Power];

    /// <summary>
    /// At most <paramref name="limit"/> records, evenly spaced. The halves are alternate turbines or, for one turbine, alternate
    /// blocks of up to a week: a random split would put each record's neighbours in training and flatter the error.
    /// </summary>
    public static List<FillSample> Draw(IReadOnlyList<IReadOnlyList<ScadaRecord>> turbines, int limit)
    {
        int[][] measured = [.. turbines.Select(history => Enumerable.Range(0, history.Count).Where(i => history[i].Has(Signals.Power)).ToArray())];
        long total = measured.Sum(rows => (long)rows.Length);

        // Each turbine joins the smaller half. If one has nearly all the data, the other half could not train a model.
        bool[] halves = new bool[turbines.Count];
        long[] sizes = new long[2];
        for (int t = 0; t < halves.Length; t++)
        {
            halves[t] = sizes[1] < sizes[0];
            sizes[halves[t] ? 1 : 0] += measured[t].Length;
        }

        bool acrossTurbines = sizes.Min() * 5 >= total;
        List<FillSample> samples = [];
        long seen = 0;
        for (int t = 0; t < halves.Length; t++)
        {
            int block = Math.Clamp(measured[t].Length / 8, 1, RecordsPerWeek);
            foreach ((int order, int i) in measured[t].Index())
            {
                if (seen++ * limit % total < limit)
                {
                    samples.Add(new(turbines[t][i], i > 0 ? turbines[t][i - 1] : null, acrossTurbines ? halves[t] : order / block % 2 == 1));
                }
            }
        }

        return samples;
    }
}
