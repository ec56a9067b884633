using System.Text;
using ScadaStream.Core;

namespace ScadaStream.Formats.Text;

/// <summary>Turns a file's bytes into UTF-8 with no mark, the one encoding that the later stages know.</summary>
internal static class TextDecoding
{
    /// <param name="bytes">A seekable stream, which the result owns.</param>
    public static Stream ToUtf8(Stream bytes, string name)
    {
        Span<byte> start = stackalloc byte[256];
        start = start[..bytes.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        foreach (Encoding encoding in (Encoding[])[Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode])
        {
            if (start.StartsWith(encoding.Preamble))
            {
                bytes.Position = encoding.Preamble.Length;
                return encoding is UTF8Encoding ? bytes : Encoding.CreateTranscodingStream(bytes, encoding, Encoding.UTF8);
            }
        }

        if (start.Contains((byte)0))
        {
            bytes.Dispose();
            throw new UnusableInputException($"{name} is binary, or UTF-16 with no byte-order mark; save it as UTF-8 CSV.");
        }

        bytes.Position = 0;
        return bytes;
    }
}
