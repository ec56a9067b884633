using ScadaStream.Core;
using ScadaStream.Formats.Text;

namespace ScadaStream.Formats.Exports;

/// <summary>The container stage: one export's bytes, which can be read more than once.</summary>
/// <param name="Name">As messages show it.</param>
internal sealed record ExportSource(string Name, Func<Stream> Open)
{
    /// <summary>The exports that a path on the command line stands for.</summary>
    public static IEnumerable<ExportSource> At(string path)
    {
        string name = UserText.Printable(path);
        string? refusal = path == "-" ? "stands for standard input, which is not read; name a file"
            : Directory.Exists(path) ? "is a folder; name the files in it"
            : !File.Exists(path) ? "does not exist"
            : RefuseContent(path, name);
        return refusal is null ? [new(name, () => OpenFile(path, name))] : throw new UnusableInputException($"{name} {refusal}.");
    }

    public LineReader OpenLines() => new(TextDecoding.ToUtf8(Open(), Name));

    private static string? RefuseContent(string path, string name)
    {
        using FileStream file = OpenFile(path, name);
        if (!file.CanSeek)
        {
            return "is a pipe, which cannot be read twice; save it to a file first";
        }

        Span<byte> start = stackalloc byte[4];
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)] switch
        {
            [] => "is empty",
            [0x1F, 0x8B, ..] => "is compressed with gzip; unpack it first",
            [0x50, 0x4B, 3, 4] => "is a zip archive or a workbook; unpack it, or save it as CSV",
            [0xD0, 0xCF, 0x11, 0xE0] => "is a workbook; save it as CSV",
            [(byte)'{', ..] or [(byte)'[', (byte)'{' or <= (byte)' ', ..] => "is JSON; only CSV files are read",
            _ => null,
        };
    }

    private static FileStream OpenFile(string path, string name)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new UnusableInputException($"{name} cannot be opened: {UserText.Printable(failure.Message)}", failure);
        }
    }
}
