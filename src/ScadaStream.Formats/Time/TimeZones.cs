using System.Text;
using ScadaStream.Formats.Text;

namespace ScadaStream.Formats.Time;

internal static class TimeZones
{
    /// <summary>Finds an IANA zone, <c>UTC</c>, or a fixed offset such as <c>UTC+01:00</c>.</summary>
    public static TimeZoneInfo? Find(string name)
    {
        name = name.Trim();
        if (Offset(name) is TimeSpan offset)
        {
            return offset == TimeSpan.Zero ? TimeZoneInfo.Utc : TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name);
        }

        bool plausible = name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '_' or '-' or '+');
        return plausible && TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) ? zone : null;
    }

    /// <summary>Reads <c>Z</c>, <c>UTC</c>, <c>GMT+1</c> or <c>+01:00</c>.</summary>
    public static TimeSpan? Offset(string text)
    {
        bool named = text.StartsWith("UTC", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("GMT", StringComparison.OrdinalIgnoreCase);
        text = named ? text[3..].TrimStart() : text;
        text = text is ['+' or '-', _] or ['+' or '-', _, ':', ..] ? text.Insert(1, "0") : text;
        return named && text.Length == 0 ? TimeSpan.Zero
            : Stamp.TryParseOffset(Encoding.UTF8.GetBytes(text), out TimeSpan offset) ? offset : null;
    }

    public static string Unknown(string name) =>
        $"{UserText.Quote(name)} is not a time zone on this machine; use a name such as Europe/Paris, or UTC, or UTC+01:00";
}
