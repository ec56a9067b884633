using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Containers;
using ScadaStream.Formats.Text;
using ScadaStream.Formats.Wire;

namespace ScadaStream.Formats.Exports;

/// <summary>One signal file, understood and surveyed. One that is unusable as a whole fails here, before any record is given.</summary>
internal sealed class Export
{
    private static readonly TimeSpan LongestMastInterval = TimeSpan.FromHours(1);

    private readonly ExportOptions _options;
    private readonly Func<LinePlace, ExportRows> _open;

    /// <param name="table">Null for JSON Lines.</param>
    private Export(ExportSource source, ExportLayout? table, ExportOptions options, bool isWeather)
    {
        (Source, Table, _options) = (source, table, options);
        IsMetMast = table?.IsMetMast ?? isWeather;
        Clock = new(source.Name, table?.Zone, options);
        _open = table is null ? JsonOpener() : from => new TableRows(this, table, from, options);
        Survey = Clock.Settle(TakeSurvey);
    }

    public ExportSource Source { get; }

    /// <summary>Null for JSON Lines.</summary>
    public ExportLayout? Table { get; }

    public bool IsMetMast { get; }

    public FileClock Clock { get; }

    public ExportSurvey Survey { get; }

    /// <summary>Above 1 when the rows are finer than ten minutes, and are averaged.</summary>
    public int RowsPerInterval { get; private set; } = 1;

    public NumberStyle Numbers { get; private set; }

    /// <summary>Set by the rows when a cell may have a comma in it, which is rare enough to earn a pass of its own.</summary>
    public bool HasCommasInCells { get; set; }

    /// <summary>The columns whose text has been remarked on.</summary>
    public HashSet<int> TextColumns { get; } = [];

    /// <summary>No record is earlier than this.</summary>
    public DateTimeOffset Start => RecordTime(Survey.First);

    /// <summary>Null, with a note, for a file that is no signal file.</summary>
    public static Export? Open(ExportSource source, ExportOptions options, bool isWeather)
    {
        ExportLayout? table = source.IsJson ? null : ExportLayout.Find(source, options, isWeather);
        if (table is null && !source.IsJson)
        {
            return null;
        }

        var export = new Export(source, table, options, isWeather);
        if (export.Survey is { Turbines.Count: 0, FirstFault: RejectedInput first })
        {
            string cause = $"No row of {source.Name} can be used; the first is {first.Source}: {first.Rejection.Message}";
            options.Note(source is { IsJson: true, IsMember: true } ? $"{cause} It is skipped." : throw new UnusableInputException(cause));
            return null;
        }

        if (export.Survey.Turbines.Count > 0 && !export.Clock.SawTimeOfDay)
        {
            throw new UnusableInputException($"{source.Name} has dates but no time of day; name its column under 'tags' in a farm file.");
        }

        export.SettleInterval();
        if (table is not null)
        {
            export.SettleColumns(table);
        }

        return export;
    }

    /// <summary>The records in range, in time order. Counts the rows that it leaves out.</summary>
    public IEnumerable<ScadaRecord> Read(RowTally tally, Action<RejectedInput> reject)
    {
        IEnumerable<ScadaRecord> rows = Survey.Runs is not List<TimeRun> runs
            ? Read(default, long.MaxValue, tally, reject).OrderBy(record => record.Time)
            : TimeMerge.Merge([.. runs.Select((run, i) =>
                (run.First, Read(run.From, i + 1 < runs.Count ? runs[i + 1].From.Offset : long.MaxValue, tally, reject)))]);
        return RowsPerInterval == 1 ? rows : new TenMinuteMeans(this, tally, reject).Of(rows);
    }

    private IEnumerable<ScadaRecord> Read(LinePlace from, long untilOffset, RowTally tally, Action<RejectedInput> reject)
    {
        using ExportRows rows = _open(from);
        while (rows.MoveNext() && rows.Lines.Place.Offset < untilOffset)
        {
            if (rows.Fault is null && !_options.Range.Contains(RecordTime(rows.Time)))
            {
                tally.OutsideRange++;
            }
            else if (rows.ReadRecord() is ScadaRecord record)
            {
                yield return record;
            }
            else
            {
                tally.Rejected++;
                reject(rows.Rejected());
            }
        }
    }

    private DateTimeOffset RecordTime(DateTimeOffset rowTime) => RowsPerInterval == 1 ? rowTime : TenMinuteMeans.StartOf(rowTime);

    private Func<LinePlace, ExportRows> JsonOpener()
    {
        var parser = new RecordParser(_options.Farm);
        string? turbine = IsMetMast ? MetMast.Id : JsonRows.LackTurbine(Source, parser) ? _options.NameTurbine(Source, null) : null;
        return from => new JsonRows(this, parser, turbine, from, _options);
    }

    private ExportSurvey TakeSurvey()
    {
        using ExportRows rows = _open(default);
        var survey = new ExportSurvey(rows);
        if (rows.Lines.HadLegacyText)
        {
            _options.Note($"{Source.Name} is not UTF-8, and is read as Windows-1252.");
        }

        return survey;
    }

    private void SettleInterval()
    {
        if (Survey.OtherInterval is not TimeSpan interval)
        {
            return;
        }

        string every = interval < TimeSpan.FromMinutes(1) ? $"{interval.TotalSeconds:0.###} s" : $"{interval.TotalMinutes:0.##} min";
        if (Survey.IsRegular && interval < ScadaRecord.Interval && ScadaRecord.Interval.Ticks % interval.Ticks == 0)
        {
            RowsPerInterval = (int)(ScadaRecord.Interval.Ticks / interval.Ticks);
            _options.Note($"{Source.Name} has a row every {every}, so its known signals are averaged over each ten minutes.");
        }
        else if (!IsMetMast || interval > LongestMastInterval)
        {
            throw new UnusableInputException(
                $"{Source.Name} has {(Survey.IsRegular ? $"a row every {every}" : "rows at uneven intervals")}; export ten-minute means.");
        }
    }

    private void SettleColumns(ExportLayout table)
    {
        foreach (string turbine in Survey.Turbines)
        {
            table.MappingOf(turbine);
        }

        if (HasCommasInCells || _options.Farm.DecimalMark == DecimalMark.Comma)
        {
            using var rows = new TableRows(this, table, default, _options);
            Numbers = rows.VoteOnDecimalMark().Settle(Source.Name, _options.Farm.DecimalMark);
        }
    }
}
