using ScadaStream.Core.Records;

namespace ScadaStream.Training.Reconstruction;

/// <summary>A record with a measured power, and the record before it.</summary>
internal sealed record FillSample(ScadaRecord Record, ScadaRecord? Previous, bool IsHeldOut)
{
    private const int RecordsPerWeek = 7 * 144;

    public double Power => Record[Signals.Power];

    /// <summary>
    /// At most <paramref name="limit"/> records, evenly spaced. About every third turbine is held out or, for one turbine, every
    /// third block of up to a week: a random split would put each record's neighbours in training and flatter the error.
    /// </summary>
    public static List<FillSample> Draw(IReadOnlyList<IReadOnlyList<ScadaRecord>> turbines, int limit)
    {
        int[][] measured =
            [.. turbines.Select(history => Enumerable.Range(0, history.Count).Where(i => history[i].Has(Signals.Power)).ToArray())];
        bool[] heldOut = new bool[turbines.Count];
        (long total, long held) = (0, 0);
        for (int t = 0; t < heldOut.Length; t++)
        {
            heldOut[t] = 3 * held < total;
            held += heldOut[t] ? measured[t].Length : 0;
            total += measured[t].Length;
        }

        // If one turbine has nearly all the data, the others can neither train a model for it nor judge one.
        bool acrossTurbines = 8 * held >= total && 3 * held <= 2 * total;
        List<FillSample> samples = [];
        long seen = 0;
        for (int t = 0; t < heldOut.Length; t++)
        {
            int block = Math.Clamp(measured[t].Length / 12, 1, RecordsPerWeek);
            foreach ((int order, int i) in measured[t].Index())
            {
                if (seen++ * limit % total < limit)
                {
                    ScadaRecord? previous = i > 0 ? turbines[t][i - 1] : null;
                    samples.Add(new(turbines[t][i], previous, acrossTurbines ? heldOut[t] : order / block % 3 == 1));
                }
            }
        }

        return samples;
    }
}
