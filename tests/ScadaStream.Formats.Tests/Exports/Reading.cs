using ScadaStream.Core.Records;
using ScadaStream.Formats.Exports;
using ScadaStream.Formats.Farm;

namespace ScadaStream.Formats.Tests.Exports;

/// <summary>Everything that came of reading some files.</summary>
internal sealed record Reading(List<ScadaRecord> Records, List<RejectedInput> Rejects, string Notes, RowTally Tally)
{
    public static readonly DateTimeOffset Now = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static Reading Of(params string[] texts) => Of(options => options, texts);

    public static Reading WithFarm(string yaml, params string[] texts) =>
        Of(options => options with { Farm = FarmFile.Parse("version: 1\n" + yaml, "farm.yaml") }, texts);

    /// <summary>Reads the texts as a.csv, b.csv and so on.</summary>
    public static Reading Of(Func<ExportOptions, ExportOptions> configure, params string[] texts)
    {
        using var folder = new ScratchFolder();
        return OfFiles([.. texts.Select((text, i) => folder.Write($"{(char)('a' + i)}.csv", text))], configure);
    }

    /// <summary>Reads a file named "data", so that only its bytes can say what it is.</summary>
    public static Reading OfBytes(byte[] bytes)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["data"], bytes);
        return OfFiles([folder["data"]]);
    }

    public static Reading OfFiles(string[] paths, Func<ExportOptions, ExportOptions>? configure = null)
    {
        List<string> notes = [];
        List<RejectedInput> rejects = [];
        var options = new ExportOptions(FarmFile.Default, Now, notes.Add);
        var set = new ExportSet(paths, configure?.Invoke(options) ?? options);
        var records = set.Read(rejects.Add).ToList();
        return new(records, rejects, string.Join('\n', notes), set.Tally);
    }

    public IEnumerable<double> Values(string signal) => Records.Select(record => record[signal]);
}
