using System.Text;
using ScadaStream.Formats.Text;

namespace ScadaStream.Formats.Time;

internal static class TimeZones
{
    /// <summary>Finds an IANA zone, <c>UTC</c>, or a fixed offset such as <c>UTC+01:00</c>.</summary>
    public static TimeZoneInfo? Find(string name)
    {
        name = name.Trim();
        string offsetText = name.StartsWith("UTC", StringComparison.OrdinalIgnoreCase) ? name[3..].TrimStart() : name;
        if (offsetText.Length == 0)
        {
            return name.Length == 0 ? null : TimeZoneInfo.Utc;
        }

        if (Stamp.TryParseOffset(Encoding.UTF8.GetBytes(offsetText), out TimeSpan offset))
        {
            return TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name);
        }

        bool plausible = name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '_' or '-' or '+');
        return plausible && TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) ? zone : null;
    }

    public static string Unknown(string name) =>
        $"{UserText.Quote(name)} is not a time zone on this machine; use a name such as Europe/Paris, or UTC, or UTC+01:00";
}
