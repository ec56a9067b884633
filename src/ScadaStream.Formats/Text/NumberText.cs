using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace ScadaStream.Formats.Text;

/// <summary>Reads a value as a cell or a JSON string spells it.</summary>
internal static class NumberText
{
    private const int MaxExactDigits = 15;

    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    private static readonly string[] Missing = ["", "NaN", "NULL", "NA", "N/A", "#N/A", "-"];

    /// <summary>Gives a finite number, or NaN for a spelling of "missing". Anything else fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<byte> text, out double value)
    {
        // Nearly every cell is a short decimal. Its digits and its power of ten are both exact doubles, so one division
        // rounds correctly (Clinger 1990) at a fraction of the general parser's cost.
        int start = text.Length > 0 && text[0] == '-' ? 1 : 0;
        int point = -1;
        long digits = 0;
        for (int i = start; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (text[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                return TryParseAny(text, out value);
            }
        }

        if (text.Length - start - (point < 0 ? 0 : 1) is 0 or > MaxExactDigits)
        {
            return TryParseAny(text, out value);
        }

        double size = point < 0 ? digits : digits / PowersOfTen[text.Length - 1 - point];
        value = start == 0 ? size : -size;
        return true;
    }

    /// <summary>Says why <see cref="TryParse"/> failed, as the end of a sentence.</summary>
    public static string Explain(ReadOnlySpan<byte> text) =>
        $"{UserText.Quote(text)} is not a number" + (text.Contains((byte)',') ? "; use a decimal point and no thousands separator." : ".");

    private static bool TryParseAny(ReadOnlySpan<byte> text, out double value)
    {
        text = text[Ascii.Trim(text)];
        if (!text.IsEmpty && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value))
        {
            return true;
        }

        value = double.NaN;
        foreach (string spelling in Missing)
        {
            if (Ascii.EqualsIgnoreCase(text, spelling))
            {
                return true;
            }
        }

        return false;
    }
}
