using System.Text;
using ScadaStream.Core;
using ScadaStream.Formats.Containers;
using ScadaStream.Formats.Tags;
using ScadaStream.Formats.Text;
using ScadaStream.Formats.Time;

namespace ScadaStream.Formats.Exports;

/// <summary>The table stage: where a file's header is, what it says, and what stands above it.</summary>
/// <param name="Line">The last line of the header.</param>
/// <param name="Preamble">The "Key: value" lines above the header, by <see cref="KnownTags.Key"/>.</param>
internal sealed record TableHead(long Line, byte Delimiter, string[] Headers, Dictionary<string, string> Preamble)
{
    public const int MaxLinesAbove = 100;

    /// <summary>Finds the first line that passes for a header.</summary>
    /// <param name="likeliest">When there is none: the line with the most cells.</param>
    public static TableHead? Find(ExportSource source, Func<string[], bool> isHeader, out string[] likeliest)
    {
        using LineReader lines = source.OpenLines();
        Dictionary<string, string> preamble = [];
        CellSplitter[] splitters = [new((byte)','), new((byte)';'), new((byte)'\t'), new((byte)'|')];
        string[] widest = [];
        TableHead? head = null;
        while (head is null && lines.MoveNext() && lines.Number <= MaxLinesAbove + 1)
        {
            if (!Reads(lines.Current) && !(lines.HasOpenQuote && lines.TryJoin(Reads))
                && ReadSetting(lines.Current) is (string key, string value))
            {
                preamble[key] = value;
            }
        }

        likeliest = widest;
        return head is null ? null
            : lines.IsCut || head.Headers.Length > CellSplitter.MaxCells
            ? throw new UnusableInputException($"{source.Name} has over {CellSplitter.MaxCells} columns or 256 KiB a line.")
            : head with { Line = lines.LastNumber };

        bool Reads(ReadOnlySpan<byte> line)
        {
            // Greenbyte comments out the header itself.
            line = line.StartsWith("# "u8) ? line[2..] : line.TrimStart((byte)'#');
            foreach (CellSplitter splitter in splitters)
            {
                string[] cells = splitter.Texts(line);
                widest = cells.Length > widest.Length ? cells : widest;
                if (cells.Length > 1 && isHeader(cells))
                {
                    head = new(0, splitter.Delimiter, cells, preamble);
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Reads "Key: value", in one cell or two, less the empty cells that a spreadsheet pads it with.</summary>
    public static (string Key, string Value)? ReadSetting(ReadOnlySpan<byte> line)
    {
        char[] padding = ['#', '"', ',', ';', '\t', ' '];
        return Encoding.UTF8.GetString(line).Trim(padding).Split(':', 2) is [string key, { Length: > 0 } value]
            ? (KnownTags.Key(key), value.TrimStart(padding[1..]).Trim())
            : null;
    }

    /// <summary>The column that has a role, or −1.</summary>
    public int Column(ExportSource source, TagMap tags, string role)
    {
        (int Index, TagMeaning Item)[] claims = [.. Headers.Select(tags.Find).Index().Where(claim => claim.Item.Name == role)];
        TagOrigin strongest = claims.Select(claim => claim.Item.Origin).DefaultIfEmpty().Max();
        return claims.Where(claim => claim.Item.Origin == strongest).Select(claim => claim.Index).ToArray() switch
        {
            [] => -1,
            [int only] => only,
            int[] rivals => throw new UnusableInputException(
                $"{source.Name}:{Line}: {UserText.Quote(Headers[rivals[0]])} and {UserText.Quote(Headers[rivals[1]])} "
                + $"could both be the {role}; choose under 'tags' in a farm file."),
        };
    }

    /// <summary>The columns of the time and, if that is apart, of the date; else −1.</summary>
    public (int Time, int Date) TimeColumns(ExportSource source, TagMap tags)
    {
        (int time, int date) = (Column(source, tags, KnownTags.Time), Column(source, tags, KnownTags.Date));
        return time < 0 ? (date, -1) : (time, date);
    }

    /// <summary>The zone that the file states, as in "Time (UTC)" or in its preamble. Null under <c>--time-zone</c>.</summary>
    public TimeZoneInfo? StatedZone(ExportSource source, string timeHeader, ExportOptions options)
    {
        if (options.TimeZone is not null)
        {
            return null;
        }

        TimeZoneInfo? zone = options.Farm.Tags.Find(timeHeader).Unit is string inHeader ? TimeZones.Find(inHeader) : null;
        if (zone is null && Preamble.TryGetValue("timezone", out string? name))
        {
            zone = TimeZones.Find(name) ?? throw new UnusableInputException($"{source.Name}: {TimeZones.Unknown(name)} with --time-zone.");
        }

        if (zone is not null && options.Farm.TimeZone is TimeZoneInfo farmZone && !farmZone.HasSameRules(zone))
        {
            options.Note($"{source.Name} states the time zone {zone.Id}, which is used in place of the farm file's {farmZone.Id}.");
        }

        return zone;
    }
}
