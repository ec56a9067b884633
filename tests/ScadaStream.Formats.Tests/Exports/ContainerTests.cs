using ScadaStream.Core;
using static ScadaStream.Formats.Tests.Exports.Sample;

namespace ScadaStream.Formats.Tests.Exports;

public sealed class ContainerTests
{
    private static readonly byte[] Plain = Of(Layouts[0]).Csv();

    [Fact]
    public void Folder_gives_its_exports_and_names_what_it_skips()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["2020"]);
        File.WriteAllBytes(folder["2020/WTG 2.csv.gz"], Gzip(Utf8("time,power\n2020-05-01T06:00Z,2")));
        folder.Write("WTG 1.jsonl", """{"time":"2020-05-01T06:00Z","power":1}""");
        folder.Write("farm.yaml", "version: 1");
        folder.Write("notes.json", """{"by":"night-shift"}""");
        folder.Write("empty.csv", "");

        var reading = Reading.OfFiles([folder.Root]);

        Assert.Equal([("WTG 1", 1), ("WTG 2", 2)], reading.Records.Select(record => (record.Turbine, record["power"])));
        Assert.All(["farm.yaml", "notes.json", "empty.csv"], name => Assert.Matches($"{name}.*skipped", reading.Notes));
    }

    [Fact]
    public void Bad_line_of_json_is_rejected_with_its_place_and_bytes()
    {
        var reading = Reading.OfBytes([.. Of(Layouts[0]).JsonLines(flat: false), .. "\n{\"time\":1588312800,\"power\":1}\n{oops"u8]);

        Assert.Equal(["data:26", "data:27"], reading.Rejects.Select(reject => Path.GetFileName(reject.Source)));
        Assert.Equal("{oops"u8, reading.Rejects[1].Original.Span);
        Assert.Equal(24, reading.Tally.Used);
    }

    [Fact]
    public void Gzip_that_was_cut_short_is_refused() => Assert.Contains("cut short", Refusal(Gzip(Plain)[..^20]));

    [Fact]
    public void Zip_member_that_fails_its_checksum_is_refused()
    {
        var zip = Zip(("a.csv", Plain));
        zip[zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 16] ^= 1;

        Assert.Contains("damaged", Refusal(zip));
    }

    [Fact]
    public void Bomb_is_refused_at_the_stated_size() => Assert.Contains("over 64 MiB", Refusal(Gzip(new byte[65 << 20])));

    [Fact]
    public void Packing_may_be_three_deep_and_no_more()
    {
        var packed = Gzip(Gzip(Gzip(Plain)));

        Assert.Equal(24, Reading.OfBytes(packed).Tally.Used);
        Assert.Contains("more than 3 deep", Refusal(Gzip(packed)));
    }

    [Fact]
    public void Stray_quote_costs_one_row_and_later_rows_keep_their_line_numbers()
    {
        var reading = Reading.Of("time,power,note\n2020-05-01T06:00Z,1,\"a\nb\"\n2020-05-01T06:10Z,2,\"c\n2020-05-01T06:20Z,3,\"d\"\nbad");

        Assert.Equal([1, 3], reading.Values("power"));
        Assert.Equal(['4', '6'], reading.Rejects.Select(reject => reject.Source[^1]));
    }

    private static string Refusal(byte[] bytes) => Assert.Throws<UnusableInputException>(() => Reading.OfBytes(bytes)).Message;
}
