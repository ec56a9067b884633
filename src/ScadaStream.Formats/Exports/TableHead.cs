using System.Text;
using System.Text.Unicode;
using ScadaStream.Core;
using ScadaStream.Formats.Tags;
using ScadaStream.Formats.Text;

namespace ScadaStream.Formats.Exports;

/// <summary>The table stage: where a file's header is, what it says, and what stands above it.</summary>
/// <param name="Preamble">The "Key: value" lines above the header, by <see cref="KnownTags.Key"/>.</param>
internal sealed record TableHead(long Line, byte Delimiter, string[] Headers, Dictionary<string, string> Preamble)
{
    private const int MaxLinesAbove = 100;

    private static readonly string[] LogHeaders = ["status", "message", "remarks", "component", "code", "alarm", "event", "description"];

    /// <summary>The header is the first line that names a time and a known signal. Null for a log of events, which has none.</summary>
    public static TableHead? Find(ExportSource source, TagMap tags)
    {
        using LineReader lines = source.OpenLines();
        Dictionary<string, string> preamble = [];
        string[] likeliest = [];
        while (lines.MoveNext() && lines.Number <= MaxLinesAbove + 1)
        {
            // Greenbyte comments out the header itself.
            ReadOnlySpan<byte> line = lines.Current.StartsWith("# "u8) ? lines.Current[2..] : lines.Current.TrimStart((byte)'#');
            string[] widest = [];
            foreach (byte delimiter in ",;\t"u8)
            {
                string[] cells = Split(line, delimiter);
                widest = cells.Length > widest.Length ? cells : widest;
                if (HasTime(cells, tags) && HasSignal(cells, tags))
                {
                    return lines.IsCut || cells.Length > CellSplitter.MaxCells
                        ? throw new UnusableInputException($"{source.Name} has over {CellSplitter.MaxCells} columns or 256 KiB a line.")
                        : Utf8.IsValid(line) ? new(lines.Number, delimiter, cells, preamble)
                        : throw new UnusableInputException($"{source.Name}:{lines.Number} is not UTF-8 text; save the file as UTF-8.");
                }
            }

            likeliest = widest.Length > likeliest.Length ? widest : likeliest;
            if (ReadSetting(line) is (string key, string value))
            {
                preamble[key] = value;
            }
        }

        if (!HasSignal(likeliest, tags) && likeliest.Count(header => LogHeaders.Contains(KnownTags.Key(header))) >= 2)
        {
            return null;
        }

        string missing = HasTime(likeliest, tags) ? "known signal" : "time column";
        throw new UnusableInputException(likeliest.Length < 2
            ? $"{source.Name} has no header with commas, semicolons or tabs in its first {MaxLinesAbove} lines."
            : $"{source.Name} has no {missing} among {string.Join(", ", likeliest.Take(6).Select(UserText.Quote))}"
                + $"{(likeliest.Length > 6 ? " and the rest" : "")}; name the columns under 'tags' in a farm file.");
    }

    /// <summary>Reads "Key: value", less the empty cells that a spreadsheet pads it with.</summary>
    public static (string Key, string Value)? ReadSetting(ReadOnlySpan<byte> line) =>
        Encoding.UTF8.GetString(line).Trim('#', '"', ',', ';', '\t', ' ').Split(':', 2, StringSplitOptions.TrimEntries)
            is [string key, { Length: > 0 } value] ? (KnownTags.Key(key), value) : null;

    private static bool HasTime(string[] cells, TagMap tags) => cells.Any(cell => tags.Find(cell).Name == KnownTags.Time);

    private static bool HasSignal(string[] cells, TagMap tags) =>
        cells.Any(cell => tags.Find(cell) is { IsSignal: true, Origin: not TagOrigin.Unknown });

    public static string[] Split(ReadOnlySpan<byte> line, byte delimiter)
    {
        var splitter = new CellSplitter(delimiter);
        string[] cells = new string[splitter.TrySplit(line) ? splitter.Count : 0];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = splitter.Text(line, i);
        }

        return cells;
    }
}
