using System.Runtime.InteropServices;
using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Text;

namespace ScadaStream.Formats.Exports;

/// <summary>
/// The one way from files to records. The stages are <see cref="ExportSource"/>, <see cref="TextDecoding"/>, <see cref="TableHead"/>,
/// <see cref="ExportLayout"/>, <see cref="ExportRows"/> and <see cref="TimeMerge"/>.
/// </summary>
internal sealed class ExportSet
{
    private readonly List<Export> _turbineFiles = [];
    private readonly List<Export> _mastFiles = [];
    private readonly Action<string> _note;

    /// <exception cref="UnusableInputException">A file cannot be used as a whole, or none holds a turbine's signals.</exception>
    public ExportSet(IEnumerable<string> paths, ExportOptions options)
    {
        HashSet<string> said = [];
        Action<string> say = options.Note;
        _note = note =>
        {
            if (said.Add(note))
            {
                say(note);
            }
        };
        options = options with { Note = _note };
        foreach ((ExportSource source, bool isWeather) in paths.SelectMany(ExportSource.At).Select(source => (source, false))
            .Concat(options.Weather.SelectMany(ExportSource.At).Select(source => (source, true))))
        {
            if (TableHead.Find(source, options.Farm.Tags) is not TableHead head)
            {
                _note($"{source.Name} is a log of events, not a signal file, and is skipped.");
                continue;
            }

            var export = new Export(new(source, head, options, isWeather), options);
            (export.Layout.IsMetMast ? _mastFiles : _turbineFiles).Add(export);
        }

        HashSet<string> turbines = [.. _turbineFiles.SelectMany(file => file.Survey.Turbines)];
        if (turbines.Count == 0)
        {
            throw new UnusableInputException("None of the files has a row of a turbine's signals.");
        }

        string[] unseen = [.. options.Farm.Settings.Turbines.Keys.Except(turbines).Order(StringComparer.Ordinal)];
        if (unseen is [string absent, .. string[] more])
        {
            _note($"The farm file names the turbine {UserText.Quote(absent)}{(more.Length > 0 ? $" and {more.Length} more" : "")}, "
                + "for which the files have no rows.");
        }
    }

    /// <summary>Of the latest reading, so far. A met mast's rows are no turbine's records, and count only when rejected.</summary>
    public RowTally Tally { get; } = new();

    /// <summary>Each turbine's records in time order, with no stamp twice. Lazy, and may be called again.</summary>
    public IEnumerable<ScadaRecord> Read(Action<RejectedInput> reject)
    {
        Tally.Clear();
        MetMast? mast = ReadMast(reject);
        Dictionary<string, ScadaRecord?> latest = [];
        (long Count, ScadaRecord? First) differing = default;
        foreach (ScadaRecord record in TimeMerge.Merge(_turbineFiles, Tally, reject))
        {
            if (Advance(latest, record) is not ScadaRecord kept)
            {
                Tally.Used++;
                yield return mast?.Join(record) ?? record;
                continue;
            }

            Tally.Duplicate++;
            if (record.Layout.Names.Any(signal => record.Has(signal) && record[signal] != kept[signal]))
            {
                differing = (differing.Count + 1, differing.First ?? record);
            }
        }

        if (mast is not null)
        {
            _note($"The met mast has a reading for {mast.Matched:N0} of the {Tally.Used:N0} rows used.");
        }

        if (differing.First is ScadaRecord first)
        {
            _note($"{differing.Count:N0} of the duplicate rows had other values than the row given first, which was kept; "
                + $"one is {UserText.Quote(first.Turbine)} at {first.Time.UtcDateTime:s}Z.");
        }
    }

    /// <summary>Makes the record its turbine's latest, or else returns the one that already has its stamp.</summary>
    private static ScadaRecord? Advance(Dictionary<string, ScadaRecord?> latest, ScadaRecord record)
    {
        ref ScadaRecord? last = ref CollectionsMarshal.GetValueRefOrAddDefault(latest, record.Turbine, out _);
        if (last is null || record.Time > last.Time)
        {
            last = record;
            return null;
        }

        return record.Time == last.Time ? last : throw new UnusableInputException("A file changed while it was being read; run again.");
    }

    private MetMast? ReadMast(Action<RejectedInput> reject)
    {
        if (_mastFiles.Count == 0)
        {
            return null;
        }

        _mastFiles.ForEach(file => _note($"{file.Layout.Source.Name} is a met mast; its readings join each turbine's rows by time."));
        var mastTally = new RowTally();
        var mast = new MetMast(_mastFiles, mastTally, reject);
        Tally.Rejected += mastTally.Rejected;
        return mast;
    }
}
