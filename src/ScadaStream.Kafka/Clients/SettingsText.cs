using System.Text;
using ScadaStream.Core;
using ScadaStream.Formats.Text;

namespace ScadaStream.Kafka.Clients;

/// <summary>Reads a small file of settings.</summary>
internal static class SettingsText
{
    private const int MaxCharacters = 1024 * 1024;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <param name="what">What the file holds, as the start of a sentence.</param>
    public static string Read(string path, string what)
    {
        string place = $"{what} in '{UserText.Printable(path)}'";
        if (Directory.Exists(path))
            throw new UnusableInputException($"{place} cannot be read: that is a folder; name the file.");
        try
        {
            using var reader = new StreamReader(path, Utf8, detectEncodingFromByteOrderMarks: true);
            char[] text = new char[MaxCharacters];
            int length = reader.ReadBlock(text);
            return length < text.Length ? new(text, 0, length) : throw new IOException("It is larger than a megabyte.");
        }
        catch (DecoderFallbackException)
        {
            throw new UnusableInputException($"{place} are not UTF-8 text; save the file as UTF-8.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UnusableInputException($"{place} cannot be read: {UserText.Printable(failure.Message)}", failure);
        }
    }
}
