using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace ScadaStream.Formats.Text;

/// <summary>Reads a value as a cell or a JSON string spells it.</summary>
internal static partial class NumberText
{
    private const int MaxExactDigits = 15;
    private const int MaxGroupedLength = 64;

    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    private static readonly string[] Missing =
        ["", "NaN", "NULL", "NA", "N/A", "None", "-", "--", "#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"];

    /// <summary>Gives a finite number, or NaN for a spelling of "missing". Anything else fails.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double value) => TryParse(text, default, out value);

    /// <inheritdoc cref="TryParse(ReadOnlySpan{byte}, out double)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<byte> text, NumberStyle style, out double value)
    {
        // Nearly every cell is a short decimal. Its digits and its power of ten are both exact doubles, so one division
        // rounds correctly (Clinger 1990) at a fraction of the general parser's cost.
        int start = text.Length > 0 && text[0] == '-' ? 1 : 0;
        byte mark = style.Mark == DecimalMark.Comma ? (byte)',' : (byte)'.';
        int point = -1;
        long digits = 0;
        for (int i = start; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (text[i] == mark && point < 0)
            {
                point = i;
            }
            else
            {
                return TryParseAny(text, style, out value);
            }
        }

        if (text.Length - start - (point < 0 ? 0 : 1) is 0 or > MaxExactDigits)
        {
            return TryParseAny(text, style, out value);
        }

        double size = point < 0 ? digits : digits / PowersOfTen[text.Length - 1 - point];
        value = start == 0 ? size : -size;
        return true;
    }

    /// <summary>Reads a number that has no file around it to show its decimal mark.</summary>
    public static bool TryParseAlone(ReadOnlySpan<byte> text, DecimalMark? stated, out double value) =>
        TryParse(text, default, out value)
            || ((MarkShownBy(text) ?? stated) is DecimalMark mark && TryParse(text, new(mark, true), out value));

    /// <summary>The one decimal mark with which the text is a number. Null for <c>1,204</c>, which is one with either.</summary>
    public static DecimalMark? MarkShownBy(ReadOnlySpan<byte> text)
    {
        int last = text.LastIndexOfAny((byte)'.', (byte)',');
        if (last < 0)
        {
            return null;
        }

        // Without three digits after it, the last mark cannot group thousands.
        (DecimalMark own, DecimalMark other) =
            text[last] == '.' ? (DecimalMark.Point, DecimalMark.Comma) : (DecimalMark.Comma, DecimalMark.Point);
        bool asDecimal = TryParse(text, new(own, true), out _);
        bool asGroup = text.Length - last == 4 && TryParse(text, new(other, true), out _);
        return asDecimal == asGroup ? null : asDecimal ? own : other;
    }

    public static bool IsMissing(ReadOnlySpan<byte> text)
    {
        foreach (string spelling in Missing)
        {
            if (Ascii.EqualsIgnoreCase(text, spelling))
            {
                return true;
            }
        }

        return text.SequenceEqual("–"u8) || text.SequenceEqual("—"u8);
    }

    /// <summary>Says why a text was not read, as the end of a sentence.</summary>
    public static string Explain(ReadOnlySpan<byte> text) => $"{UserText.Quote(text)} is not a number"
        + (text.ContainsAny((byte)',', (byte)'.') && text.Trim("0123456789.,-\""u8).IsEmpty
            ? " that can be read safely; use a decimal point or a decimal comma throughout, and no thousands separator."
            : ".");

    private static bool TryParseAny(ReadOnlySpan<byte> text, NumberStyle style, out double value)
    {
        text = text[Ascii.Trim(text)];
        value = double.NaN;
        if (IsMissing(text))
        {
            return true;
        }

        bool parsed = (style.Mark == DecimalMark.Point
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            || (text.Length <= MaxGroupedLength && text.ContainsAnyInRange((byte)'0', (byte)'9')
                && TryParseTypeset(text, style, out value));
        value = parsed && double.IsFinite(value) ? value : double.NaN;
        return !double.IsNaN(value);
    }

    /// <summary>A number as a locale prints it: its own mark, thousands in threes, perhaps a true minus sign.</summary>
    private static bool TryParseTypeset(ReadOnlySpan<byte> utf8, NumberStyle style, out double value)
    {
        (char mark, char other) = style.Mark == DecimalMark.Comma ? (',', '.') : ('.', ',');
        string text = Encoding.UTF8.GetString(utf8).Trim().Replace('−', '-');
        if (Thousands().Match(text) is { Success: true } grouped && grouped.Groups[1].Value[0] is char separator
            && separator != mark && (separator != other || style.OtherMarkGroups))
        {
            text = grouped.Value.Replace(grouped.Groups[1].Value, "") + text[grouped.Length..];
        }

        value = double.NaN;
        return !text.Contains(other)
            && double.TryParse(text.Replace(mark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([., '’\u00a0\u202f])[0-9]{3}(?:\1[0-9]{3})*(?=$|[.,])")]
    private static partial Regex Thousands();
}
