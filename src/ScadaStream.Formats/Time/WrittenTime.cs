using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ScadaStream.Formats.Time;

/// <summary>A time in any spelling, with what it means under each order of its date. Null where there is no such date.</summary>
internal readonly partial record struct WrittenTime(Stamp? DayFirst, Stamp? MonthFirst, Stamp? YearFirst, bool HasClock)
{
    private const int MaxLength = 64;

    private static readonly DateTime SerialZero = new(1899, 12, 30);

    public bool IsReadable => (DayFirst ?? MonthFirst ?? YearFirst) is not null;

    public bool DependsOnOrder => DayFirst != MonthFirst || (YearFirst is not null && YearFirst != DayFirst);

    public static WrittenTime Read(ReadOnlySpan<byte> utf8)
    {
        if (utf8.Length > MaxLength)
        {
            return default;
        }

        string text = Encoding.UTF8.GetString(utf8).Trim();
        Match match = Compact().Match(text) is { Success: true } compact ? compact : Calendar().Match(text);
        return match.Success ? FromFields(match.Groups) : FromCount(text) is Stamp counted ? new(counted, counted, counted, true) : default;
    }

    /// <summary>Puts a date's cell before a time's, unless that is a whole stamp by itself.</summary>
    public static ReadOnlySpan<byte> Join(ReadOnlySpan<byte> dateCell, ReadOnlySpan<byte> timeCell)
    {
        string time = Encoding.UTF8.GetString(timeCell);
        if (TryCount(time, out decimal share) && share < 1)
        {
            time = FromSerial(share).ToString("HH:mm:ss", CultureInfo.InvariantCulture);
        }

        if (!StartsWithClock().IsMatch(time) || dateCell.Length > MaxLength)
        {
            return timeCell;
        }

        string date = Encoding.UTF8.GetString(dateCell);
        date = FromCount(date) is { Offset: null } serial
            ? serial.Clock.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : TrailingClock().Replace(date, "");
        return Encoding.UTF8.GetBytes($"{date} {time}");
    }

    public Stamp? In(DateOrder order) => order switch
    {
        DateOrder.DayFirst => DayFirst,
        DateOrder.MonthFirst => MonthFirst,
        _ => YearFirst ?? (DependsOnOrder ? null : DayFirst),
    };

    private static WrittenTime FromFields(GroupCollection fields)
    {
        int hour = Whole(fields["h"].Value), minute = Whole(fields["m"].Value), second = Whole(fields["s"].Value);
        if (fields["half"].Success)
        {
            hour = hour is < 1 or > 12 ? 99 : (hour % 12) + (fields["half"].Value is "p" or "P" ? 12 : 0);
        }

        TimeSpan ofDay = new TimeSpan(hour, minute, second) + TimeSpan.FromTicks(Whole(fields["f"].Value.PadRight(7, '0')[..7]));
        TimeSpan? offset = fields["zone"].Success ? TimeZones.Offset(fields["zone"].Value) : null;
        if (minute > 59 || second > 59 || ofDay > TimeSpan.FromDays(1) || (fields["zone"].Success && offset is null))
        {
            return default;
        }

        (string a, string b, string c, bool hasClock) = (fields["a"].Value, fields["b"].Value, fields["c"].Value, fields["h"].Success);
        if (char.IsAsciiLetter(a[0]) || char.IsAsciiLetter(b[0]) || a.Length == 4)
        {
            Stamp? only = char.IsAsciiLetter(a[0]) ? On(c, a, b) : a.Length == 4 ? On(a, b, c) : On(c, b, a);
            return new(only, only, only, hasClock);
        }

        return new(On(c, b, a), On(c, a, b), On(a, b, c), hasClock);

        Stamp? On(string year, string month, string day)
        {
            int y = Whole(year) + (year.Length != 2 ? 0 : Whole(year) < 90 ? 2000 : 1900);
            int m = char.IsAsciiLetter(month[0]) ? MonthNamed(month) : Whole(month);
            int d = day.Length <= 2 ? Whole(day) : 0;
            return y is < 1000 or > 9998 || m is < 1 or > 12 || d < 1 || d > DateTime.DaysInMonth(y, m)
                ? null
                : new(new DateTime(y, m, d) + ofDay, offset);
        }
    }

    /// <summary>Spreadsheet days, epoch seconds and epoch milliseconds lie far apart for any year that a turbine has run in.</summary>
    private static Stamp? FromCount(string text) => !TryCount(text, out decimal count) ? null : count switch
    {
        >= 20_000 and < 80_000 => new(FromSerial(count), null),
        >= 1e8m and < 1e10m => new(DateTime.UnixEpoch.AddTicks((long)(count * TimeSpan.TicksPerSecond)), TimeSpan.Zero),
        >= 1e11m and < 1e13m => new(DateTime.UnixEpoch.AddTicks((long)(count * TimeSpan.TicksPerMillisecond)), TimeSpan.Zero),
        _ => null,
    };

    /// <summary>Four decimals of a day place a time only within five seconds, so with so few it is the nearest minute.</summary>
    private static DateTime FromSerial(decimal days) =>
        SerialZero.AddSeconds((double)(days.Scale <= 4 ? Math.Round(days * 1440) * 60 : Math.Round(days * 86_400)));

    private static bool TryCount(string text, out decimal count) =>
        decimal.TryParse(text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out count);

    private static int Whole(string digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : 0;

    private static int MonthNamed(string name) => 1 + Array.FindIndex(
        CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    [GeneratedRegex("""
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
        (?<a>[0-9]{4}|[0-9]{1,2}|[a-z]{3,9}) ([-/._]|\.?\s) (?<b>[0-9]{1,2}|[a-z]{3,9}) ([-/._]|[.,]?\s) (?<c>[0-9]{4}|[0-9]{1,2})
        ( ([T_]|,?\s+) (?<h>[0-9]{1,2}) [:.] (?<m>[0-9]{2}) ([:.](?<s>[0-9]{2}) ([.,](?<f>[0-9]+))?)?
          (\s*(?<half>[ap])\.?m\.?)? (\s*(?<zone>(Z|UTC|GMT|[-+])[-+0-9:]*))? )?$
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Calendar();

    [GeneratedRegex("""
        ^(?<a>(19|20)[0-9]{2}) (?<b>[0-9]{2}) (?<c>[0-9]{2})
        ([T_\s]? (?<h>[0-9]{2}) :? (?<m>[0-9]{2}) (:?(?<s>[0-9]{2}))? (?<zone>Z|[-+][0-9:]+)?)?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Compact();

    [GeneratedRegex("^[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex StartsWithClock();

    [GeneratedRegex(@"[T\s]+[0-9]{1,2}:[0-9]{2}.*")]
    private static partial Regex TrailingClock();
}
