using ScadaStream.Core;
using ScadaStream.Formats.Text;

namespace ScadaStream.Formats.Time;

/// <summary>
/// Settles the order of a file's dates. A date such as 13/05/2020 allows one order only. Failing that, rows that follow one another
/// across midnight are minutes apart in one order and a month apart in the other.
/// </summary>
internal sealed class DateOrderVote
{
    private static readonly TimeSpan Neighbouring = TimeSpan.FromHours(1);

    private readonly long[] _midnights = new long[3];
    private WrittenTime _previous;
    private (long Line, string Text)? _open;
    private long _dayFirstLine;
    private long _monthFirstLine;

    public void Add(WrittenTime time, ReadOnlySpan<byte> text, long line)
    {
        if (time.DependsOnOrder)
        {
            _open ??= (line, UserText.Quote(text));
            _dayFirstLine = _dayFirstLine == 0 && time is { DayFirst: not null, MonthFirst: null } ? line : _dayFirstLine;
            _monthFirstLine = _monthFirstLine == 0 && time is { DayFirst: null, MonthFirst: not null } ? line : _monthFirstLine;
        }

        for (int i = 0; i < _midnights.Length; i++)
        {
            if (time.In((DateOrder)i)?.Clock is DateTime now && _previous.In((DateOrder)i)?.Clock is DateTime before
                && now.Date != before.Date && (now - before).Duration() <= Neighbouring)
            {
                _midnights[i]++;
            }
        }

        _previous = time;
    }

    /// <summary>Null when no date depends on it. What the file shows outranks what the farm file states for all files.</summary>
    public DateOrder? Settle(string file, DateOrder? stated)
    {
        if (_open is not (long line, string text))
        {
            return null;
        }

        long most = _midnights.Max();
        DateOrder? smoothest = _midnights.Count(count => count == most) == 1 ? (DateOrder)Array.IndexOf(_midnights, most) : null;
        return (smoothest ?? stated) == DateOrder.YearFirst ? DateOrder.YearFirst : (_dayFirstLine, _monthFirstLine) switch
        {
            ( > 0, > 0) => throw new UnusableInputException(
                $"{file} has the day first on line {_dayFirstLine} and the month first on line {_monthFirstLine}; export it in one order."),
            ( > 0, _) => DateOrder.DayFirst,
            (_, > 0) => DateOrder.MonthFirst,
            _ => smoothest ?? stated ?? throw new UnusableInputException($"{file}:{line}: {Undecided(text)}"),
        };
    }

    public static string Undecided(string quoted) =>
        $"{quoted} could have the day or the month first; set 'date_order' to day_first or month_first in a farm file.";
}
