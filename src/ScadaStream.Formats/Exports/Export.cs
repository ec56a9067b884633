using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Time;

namespace ScadaStream.Formats.Exports;

/// <summary>One signal file, understood and surveyed. One that is unusable as a whole fails here, before any record is given.</summary>
internal sealed class Export
{
    private readonly ExportOptions _options;
    private readonly RepeatedHours? _repeatedHours;

    public Export(ExportLayout layout, ExportOptions options)
    {
        (Layout, _options) = (layout, options);
        _repeatedHours = layout.Zone is null ? null : new(layout.Zone);
        Survey = TakeSurvey(_repeatedHours);
        if (_repeatedHours?.Settle() == true)
        {
            Survey = TakeSurvey(collect: null);
        }

        string name = layout.Source.Name;
        if (Survey is { Turbines.Count: 0, FirstFault: RejectedInput first })
        {
            throw new UnusableInputException($"No row of {name} can be used; the first is {first.Source}: {first.Rejection.Message}");
        }

        if (Survey.OtherInterval is TimeSpan interval)
        {
            throw new UnusableInputException($"{name} has a row every {interval.TotalMinutes:0.##} min; export ten-minute means.");
        }

        if (Survey.HasStampsWithoutOffset && layout.Zone is null)
        {
            options.Note($"{name} has stamps with no offset, which are taken as UTC; --time-zone names another zone.");
        }
    }

    public ExportLayout Layout { get; }

    public ExportSurvey Survey { get; }

    /// <summary>The records in range, in the file's order. Counts the rows that it leaves out.</summary>
    public IEnumerable<ScadaRecord> Read(RowTally tally, Action<RejectedInput> reject)
    {
        using var rows = new ExportRows(Layout, _repeatedHours, _options);
        while (rows.MoveNext())
        {
            if (rows.Fault is null && !_options.Range.Contains(rows.Time))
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

    private ExportSurvey TakeSurvey(RepeatedHours? collect)
    {
        using var rows = new ExportRows(Layout, _repeatedHours, _options);
        return new(rows, collect);
    }
}
