using System.Globalization;
using System.Text;

namespace ScadaStream.Formats.Text;

/// <summary>Puts a piece of the input into a message, so that it cannot steer a terminal or flood a log.</summary>
internal static class UserText
{
    private const int MaxShown = 60;

    public static string Quote(ReadOnlySpan<byte> utf8) => Quote(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, 4 * MaxShown)]));

    public static string Quote(string text) => $"'{Printable(text.Length > MaxShown ? text[..MaxShown] + "…" : text)}'";

    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator ? Rune.ReplacementChar : rune));
}
