using System.Buffers;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ScadaStream.Formats.Wire;

/// <summary>
/// Writes JSON text straight into a buffer. An assessment is some seventy numbers, and formatting them as general doubles
/// through <see cref="Utf8JsonWriter"/> would cost more than judging the record.
/// </summary>
internal ref struct JsonCursor(IBufferWriter<byte> output)
{
    private const int MaxNumberLength = 40;

    private static readonly SearchValues<char> Plain =
        SearchValues.Create(" #()+,-./0123456789:ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz");

    private Span<byte> _buffer;
    private int _used;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Raw(scoped ReadOnlySpan<byte> utf8)
    {
        utf8.CopyTo(Room(utf8.Length));
        _used += utf8.Length;
    }

    public void Text(string text)
    {
        Raw("\""u8);
        if (text.AsSpan().ContainsAnyExcept(Plain))
        {
            // Through bytes, so that half a surrogate pair becomes a replacement character and not an exception.
            Raw(JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text), JavaScriptEncoder.UnsafeRelaxedJsonEscaping).EncodedUtf8Bytes);
        }
        else
        {
            Ascii.FromUtf16(text, Room(text.Length), out int written);
            _used += written;
        }

        Raw("\""u8);
    }

    public void Time(DateTimeOffset time)
    {
        Raw("\""u8);
        Span<byte> room = Room(MaxNumberLength);
        Utf8Formatter.TryFormat(time.UtcDateTime, room, out int written, new StandardFormat('O'));
        int length = room[..(written - 1)].TrimEnd((byte)'0').TrimEnd((byte)'.').Length;
        _used += length;
        Raw("Z\""u8);
    }

    /// <summary>A value that was measured: every digit that it came with.</summary>
    public void Exact(double value)
    {
        if (Math.Round(value * 100) / 100 == value)
        {
            Hundredths(value);
        }
        else
        {
            General(value);
        }
    }

    /// <summary>Rounding is monotone, so nested cuts stay nested.</summary>
    public void Tenths(double value) => Hundredths(Math.Round(value * 10) / 10);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Hundredths(double value)
    {
        double scaled = Math.Round(Math.Abs(value) * 100);
        if (!(scaled < uint.MaxValue))
        {
            General(value);
            return;
        }

        Span<byte> room = Room(MaxNumberLength);
        (uint whole, uint cents) = Math.DivRem((uint)scaled, 100);
        room[0] = (byte)'-';
        int end = value < 0 && scaled > 0 ? 2 : 1;
        for (uint rest = whole; rest >= 10; rest /= 10)
        {
            end++;
        }

        int at = end;
        do
        {
            (whole, uint digit) = Math.DivRem(whole, 10);
            room[--at] = (byte)('0' + digit);
        }
        while (whole > 0);

        (uint tenths, uint hundredths) = Math.DivRem(cents, 10);
        room[end] = (byte)'.';
        room[end + 1] = (byte)('0' + tenths);
        room[end + 2] = (byte)('0' + hundredths);
        _used += end + (cents == 0 ? 0 : hundredths == 0 ? 2 : 3);
    }

    public void Flush()
    {
        output.Advance(_used);
        _buffer = default;
        _used = 0;
    }

    private void General(double value)
    {
        Utf8Formatter.TryFormat(value, Room(MaxNumberLength), out int written);
        _used += written;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int length)
    {
        if (_buffer.Length - _used < length)
        {
            Grow(length);
        }

        return _buffer[_used..];
    }

    private void Grow(int length)
    {
        Flush();
        _buffer = output.GetSpan(Math.Max(length, 2048));
    }
}
