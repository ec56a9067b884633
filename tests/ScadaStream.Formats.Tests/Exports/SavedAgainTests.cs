using System.Text;
using ScadaStream.Core;
using static ScadaStream.Formats.Tests.Exports.Sample;

namespace ScadaStream.Formats.Tests.Exports;

public sealed class SavedAgainTests
{
    private static readonly Dictionary<string, Func<Sample, byte[]>> Ways = new()
    {
        ["plain"] = s => s.Csv(),
        ["tabs, CR"] = s => s.Csv("\t", "\r"),
        ["gzip"] = s => Gzip(s.Csv()),
        ["zip of overlapping parts and other files"] = s => Zip(
            ("b/late.csv.gz", Gzip(s.Body(rows => rows[8..]).Csv())),
            ("early.CSV", s.Body(rows => rows[..12]).Csv()),
            ("__MACOSX/._early.csv", [0, 5]),
            ("status.csv", Utf8("Timestamp,Code,Message\n")),
            ("readme.txt", Utf8("Dear all, here it is.")),
            ("map.png", [0, 1])),
        ["xlsx"] = s => s.Xlsx(),
        ["xlsx in a zip"] = s => Zip(("book.xlsx", s.Xlsx())),
        ["JSON Lines"] = s => s.JsonLines(flat: false),
        ["JSON Lines under comments"] = s => [.. "# a\n// b\n"u8, .. s.JsonLines(flat: false)],
        ["flat JSON Lines, day first"] = s => s.Times("dd/MM/yyyy HH:mm").JsonLines(flat: true),
        ["UTF-8 with a mark"] = s => [.. Encoding.UTF8.Preamble, .. s.Csv()],
        ["UTF-16"] = s => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(s.Text("\t", "\r\n"))],
        ["UTF-16 with no mark, gzip"] = s => Gzip(Encoding.BigEndianUnicode.GetBytes(s.Text())),
        ["Windows-1252"] = s => Encoding.Latin1.GetBytes(s.Text(";", "\r\n")),
        ["decimal commas"] = s => s.Values(value => value.Replace('.', ',')).Csv(";"),
        ["quoted decimal commas"] = s => s.Values(value => $"\"{value.Replace('.', ',')}\"").Csv(),
        ["thousands"] = s => s.Values(value => value.Length == 6 ? $"\"{value.Insert(1, ",")}\"" : value).Csv(),
        ["thousands, continental"] = s =>
            s.Values(value => (value.Length == 6 ? value.Insert(1, "\u202f") : value).Replace('.', ',')).Csv(";"),
        ["titles and empty rows"] = s => Utf8("sep=;\n\"Report\n# made; by hand\n" + s.Text(";", "\n;;;;\n\n")),
        ["row of units"] = s => s.Body(rows => [["", "UTC", "[m/s]", "kW", "°C"], .. rows]).Csv(),
        ["row of dashes for units"] = s => s.Body(rows => [["", "", "-", "-", "-"], .. rows]).Csv(),
        ["missing as an error"] = s => s.Values(value => value == "" ? "#DIV/0!" : value).Csv(),
        ["index column"] = s => s.Each(header => ["", .. header], row => ["7", .. row]).Csv(),
        ["columns reversed"] = s => s.Each(Enumerable.Reverse, Enumerable.Reverse).Csv(),
        ["capitals and spaces"] = s => s.Each(header => header.Select(name => $" {name.ToUpperInvariant()} "), row => row).Csv(),
        ["statistics beside"] = s =>
            s.Each(header => [.. header, "\"Power, Max (kW)\"", "P_std", "Capacity factor"], row => [.. row, "1", "2", "3"]).Csv(),
        ["line breaks in quotes"] = s => s.Each(
            header => [.. header.Select(name => $"\"{name.Replace(" (", "\n(")}\""), ""],
                row => [.. row, "\"a\r\n\nb \"\"c\"\"\""]).Csv(",", "\r\n"),
        ["missing as #N/A"] = s => s.Values(value => value == "" ? "#N/A" : value).Csv(),
        ["missing as a long dash"] = s => s.Values(value => value == "" ? "–" : value.Replace('-', '−')).Csv(),
        ["newest first"] = s => s.Body(Enumerable.Reverse).Csv(),
        ["one turbine after another"] = s => s.Body(rows => rows.OrderByDescending(row => row[0], StringComparer.Ordinal)).Csv(",", "\r\n"),
        ["shuffled"] = s => s.Body(rows => rows.Select((_, i) => rows[i * 7 % rows.Length])).Csv(),
        ["day first"] = s => s.Times("dd.MM.yyyy HH:mm").Csv(),
        ["month first"] = s => s.Times("M/d/yy h:mm:ss tt").Csv(),
        ["year first in two digits"] = s => s.Times("yy-MM-dd HH:mm").Csv(),
        ["month by name"] = s => s.Times("dd-MMM-yyyy HH:mm").Csv(),
        ["compact"] = s => s.Times("yyyyMMddHHmm").Csv(),
        ["midnight as 24:00"] = s =>
            s.Times(time => time is { Hour: 0, Minute: 0 } ? "2020/05/01 24:00" : $"{time:yyyy/MM/dd HH:mm}").Csv(),
        ["serials"] = s => s.Times(time => $"{time.ToOADate():0.#####}".Replace('.', ',')).Csv(";"),
        ["epoch seconds"] = s => s.Times(time => $"{new DateTimeOffset(time).ToUnixTimeSeconds()}").Csv(),
        ["epoch milliseconds"] = s => s.Times(time => $"{new DateTimeOffset(time).ToUnixTimeMilliseconds()}").Csv(),
        ["zone in the preamble"] = s => Utf8("# Time zone: Europe/Paris\n" + s.Times(time => $"{time.AddHours(2):s}").Text()),
        ["date and time apart"] = s => s.Each(
            header => [header[0], "Date", "Time", .. header[2..]],
            row => [row[0], $"{TimeOf(row):dd/MM/yyyy}", $"{TimeOf(row):H:mm}", .. row[2..]]).Csv(),
        ["serial date and time apart"] = s => s.Each(
            header => [header[0], "Date", "Time", .. header[2..]],
            row => [row[0], $"{TimeOf(row).Date.ToOADate()}", $"{TimeOf(row).TimeOfDay.TotalDays}", .. row[2..]]).Csv(),
    };

    public static TheoryData<string> WayNames => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(WayNames))]
    public void Every_layout_gives_the_same_records_in_the_same_order(string way) => Assert.All(Layouts, layout =>
    {
        var reading = Reading.OfBytes(Ways[way](Of(layout)));

        Assert.Empty(reading.Rejects);
        Assert.Equal(Truth, reading.Records.Select(r => (r.Turbine, r.Time.UtcDateTime, r.Values[0], r.Values[1], r.Values[2])));
        Assert.All(reading.Records, record => Assert.Equal<string>(["wind_speed", "power", "ambient_temperature"], record.Layout.Names));
    });

    [Theory]
    [MemberData(nameof(WayNames))]
    public void Damaged_file_is_read_in_order_or_refused_by_name(string way)
    {
        var random = new SeededRandom(1);
        var whole = Ways[way](Of(Layouts[3]));
        var telling = "\"\n\r,;\t#.:-/{}[]\\0 9\0"u8.ToArray();
        for (var trial = 0; trial < 40; trial++)
        {
            var bytes = whole.Take(trial % 7 == 0 ? 2 + random.Next(whole.Length) : whole.Length).ToList();
            for (var edit = random.Next(6); edit >= 0; edit--)
            {
                var at = random.Next(bytes.Count);
                bytes[at] = trial % 3 == 0 ? (byte)random.Next(256) : telling[random.Next(telling.Length)];
                bytes.InsertRange(random.Next(bytes.Count), bytes.Skip(at).Take(trial % 4 == 0 ? random.Next(80) : 0).ToList());
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                var reading = Reading.OfBytes([.. bytes]);
                var keys = reading.Records.Select(record => (record.Time, record.Turbine)).ToList();
                Assert.Equal(keys.Distinct().OrderBy(key => key.Time).ThenBy(key => key.Turbine, StringComparer.Ordinal), keys);
                Assert.Equal((keys.Count, reading.Rejects.Count), (reading.Tally.Used, reading.Tally.Rejected));
            }
            catch (UnusableInputException refusal)
            {
                Assert.Matches(@"^[^\p{Cc}]*(data|None of the files)[^\p{Cc}]*$", refusal.Message);
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
        }
    }
}
