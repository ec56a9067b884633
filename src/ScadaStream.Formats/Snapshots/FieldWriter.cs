using System.Buffers;
using System.Buffers.Binary;
using System.Collections.Immutable;
using System.Text;

namespace ScadaStream.Formats.Snapshots;

/// <summary>Writes a snapshot's fields: integers as zigzag varints, doubles bit for bit, and an absent value as a zero flag.</summary>
internal sealed class FieldWriter : IDisposable
{
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(8192);
    private int _used;

    public ReadOnlySpan<byte> Written => _buffer.AsSpan(0, _used);

    public FieldWriter Bytes(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Take(bytes.Length));
        return this;
    }

    public FieldWriter Long(long value)
    {
        ulong rest = unchecked((ulong)((value << 1) ^ (value >> 63)));
        for (; rest >= 0x80; rest >>= 7)
        {
            Take(1)[0] = (byte)(rest | 0x80);
        }

        Take(1)[0] = (byte)rest;
        return this;
    }

    public FieldWriter Int(int value) => Long(value);

    public FieldWriter Flag(bool value) => Long(value ? 1 : 0);

    public FieldWriter Number(double value)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(Take(sizeof(double)), value);
        return this;
    }

    public FieldWriter Numbers(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            Number(value);
        }

        return this;
    }

    public FieldWriter Time(DateTimeOffset time)
    {
        BinaryPrimitives.WriteInt64LittleEndian(Take(sizeof(long)), time.UtcTicks);
        return this;
    }

    public FieldWriter Text(string text)
    {
        int length = Encoding.UTF8.GetByteCount(text);
        Encoding.UTF8.GetBytes(text, Int(length).Take(length));
        return this;
    }

    public FieldWriter OptionalNumber(double? value) => value is double number ? Flag(true).Number(number) : Flag(false);

    public FieldWriter OptionalTime(DateTimeOffset? value) => value is DateTimeOffset time ? Flag(true).Time(time) : Flag(false);

    public FieldWriter OptionalText(string? text) => text is null ? Flag(false) : Flag(true).Text(text);

    public FieldWriter List<T>(ImmutableArray<T> items, Action<FieldWriter, T> write)
    {
        Int(items.Length);
        foreach (T item in items)
        {
            write(this, item);
        }

        return this;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);

    private Span<byte> Take(int length)
    {
        if (_buffer.Length - _used < length)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(2 * (_used + length));
            Written.CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = larger;
        }

        _used += length;
        return _buffer.AsSpan(_used - length, length);
    }
}
