using System.Collections.Immutable;
using System.Runtime.InteropServices;
using ScadaStream.Core.Records;

namespace ScadaStream.Core.Reconstruction;

/// <summary>The last record's readings of the signals whose change a fill model uses.</summary>
/// <param name="Values">One for each name; null where the reading was lost, since JSON has no NaN.</param>
internal sealed record FillMemory(DateTimeOffset Time, ImmutableArray<string> Names, ImmutableArray<double?> Values)
{
    public static FillMemory Empty { get; } = new(DateTimeOffset.UnixEpoch, [], []);

    public static FillMemory Of(ImmutableArray<string> names, ScadaRecord record)
    {
        double?[] values = new double?[names.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double value = record[names[i]];
            values[i] = double.IsFinite(value) ? value : null;
        }

        return new(record.Time, names, ImmutableCollectionsMarshal.AsImmutableArray(values));
    }

    public FillMemory Advance(ImmutableArray<FillModel> models, ScadaRecord record)
    {
        // This runs for every record, so the list of names is built only when the models ask for one that it lacks.
        bool needed = false;
        foreach (FillModel model in models)
        {
            foreach (FillFeature feature in model.Features)
            {
                if (feature.IsChange && Names.AsSpan().IndexOf(feature.Signal) < 0)
                {
                    return Of(ChangingSignals(models.SelectMany(each => each.Features)), record);
                }

                needed |= feature.IsChange;
            }
        }

        return needed ? Of(Names, record) : Empty;
    }

    public static ImmutableArray<string> ChangingSignals(IEnumerable<FillFeature> features) =>
        [.. features.Where(feature => feature.IsChange).Select(feature => feature.Signal).Distinct()];

    /// <summary>The reading one interval before <paramref name="time"/>, or NaN: no model learnt changes across a gap.</summary>
    public double Preceding(DateTimeOffset time, string signal)
    {
        bool adjacent = (time - Time - ScadaRecord.Interval).Duration() < ScadaRecord.Interval / 2;
        int position = Names.AsSpan().IndexOf(signal);
        return adjacent && (uint)position < Values.Length ? Values[position] ?? double.NaN : double.NaN;
    }
}
