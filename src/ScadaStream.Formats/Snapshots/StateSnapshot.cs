using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using ScadaStream.Core.Monitoring;

namespace ScadaStream.Formats.Snapshots;

/// <summary>
/// A turbine's state with the input that it already holds. Stored as "SSS", a version byte, the fields, and a CRC-32C of all that.
/// It is binary because a busy service writes one for nearly every record.
/// </summary>
/// <param name="RecordOffset">The last offset applied from the turbine's input partition.</param>
internal sealed record StateSnapshot(TurbineState State, long RecordOffset)
{
    public const byte Version = 1;

    private static ReadOnlySpan<byte> Magic => "SSS"u8;

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a newer version. The message says which.</exception>
    public static StateSnapshot Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Magic.Length + 1 + sizeof(uint) || !bytes.StartsWith(Magic))
        {
            throw new InvalidDataException("It is not a state snapshot.");
        }

        if (bytes[Magic.Length] > Version)
        {
            throw new InvalidDataException($"It has format version {bytes[Magic.Length]}, and this release reads up to {Version}.");
        }

        if (Checksum(bytes[..^sizeof(uint)]) != BinaryPrimitives.ReadUInt32LittleEndian(bytes[^sizeof(uint)..]))
        {
            throw new InvalidDataException("Its checksum does not match.");
        }

        FieldReader reader = new(bytes[(Magic.Length + 1)..^sizeof(uint)].ToArray());
        long recordOffset = reader.Long();
        TurbineState state = StateFields.Read(reader);
        return reader.AtEnd ? new(state, recordOffset) : throw new InvalidDataException("It has bytes beyond its last field.");
    }

    public void Write(IBufferWriter<byte> output)
    {
        using FieldWriter writer = new();
        writer.Bytes([.. Magic, Version]).Long(RecordOffset);
        StateFields.Write(writer, State);
        output.Write(writer.Written);
        BinaryPrimitives.WriteUInt32LittleEndian(output.GetSpan(sizeof(uint)), Checksum(writer.Written));
        output.Advance(sizeof(uint));
    }

    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte last in bytes)
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }
}
