using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Containers;
using ScadaStream.Formats.Text;

namespace ScadaStream.Formats.Exports;

/// <summary>
/// The one way from files to records. The stages are <see cref="Unpacker"/>, <see cref="TableHead"/>, <see cref="ExportLayout"/>,
/// <see cref="ExportRows"/>, <see cref="TenMinuteMeans"/> and <see cref="TimeMerge"/>.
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
        var unpacker = new Unpacker(_note);
        List<ExportSource> weather = unpacker.Find(options.Weather);
        IEnumerable<ExportSource> others = unpacker.Find(paths).Where(source => !weather.Exists(mast => mast.Name == source.Name));
        foreach (ExportSource source in others.Concat(weather))
        {
            if (Export.Open(source, options, isWeather: weather.Contains(source)) is Export export)
            {
                (export.IsMetMast ? _mastFiles : _turbineFiles).Add(export);
            }
        }

        _mastFiles.ForEach(MetMast.CheckUseful);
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

    public IEnumerable<Export> Files => _turbineFiles.Concat(_mastFiles);

    /// <summary>The records by time and then by turbine, with no stamp twice for one turbine. Lazy, and may be called again.</summary>
    public IEnumerable<ScadaRecord> Read(Action<RejectedInput> reject)
    {
        Tally.Clear();
        MetMast? mast = ReadMast(reject);
        ScadaRecord? kept = null;
        (long Count, ScadaRecord? First) differing = default;
        IEnumerable<ScadaRecord> merged = TimeMerge.Merge([.. _turbineFiles.Select(file => (file.Start, file.Read(Tally, reject)))]);
        foreach (ScadaRecord record in TimeMerge.ThenByTurbine(merged))
        {
            if (kept is not null && record.Time < kept.Time)
            {
                throw new UnusableInputException("A file changed while it was being read; run again.");
            }

            if (kept is null || record.Time != kept.Time || record.Turbine != kept.Turbine)
            {
                kept = record;
                Tally.Used++;
                yield return mast?.Join(record) ?? record;
                continue;
            }

            Tally.Duplicate++;
            if (Differs(record, kept))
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

    private static bool Differs(ScadaRecord record, ScadaRecord kept) =>
        record.Layout.Names.Any(signal => record.Has(signal) && record[signal] != kept[signal]);

    private MetMast? ReadMast(Action<RejectedInput> reject)
    {
        if (_mastFiles.Count == 0)
        {
            return null;
        }

        _mastFiles.ForEach(file => _note($"{file.Source.Name} is a met mast; its readings join each turbine's rows by time."));
        var mastTally = new RowTally();
        var mast = new MetMast(_mastFiles, mastTally, reject);
        Tally.Rejected += mastTally.Rejected;
        return mast;
    }
}
