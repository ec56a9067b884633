using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Farm;
using ScadaStream.Formats.Tags;
using ScadaStream.Formats.Text;
using ScadaStream.Formats.Time;

namespace ScadaStream.Formats.Wire;

/// <summary>Reads a record message. Never throws on bad bytes. Not thread-safe. The caller checks the time against its clock.</summary>
internal sealed class RecordParser(FarmFile farm)
{
    private const int MaxDepth = 8;

    private readonly RecordShapes _shapes = new(farm.Tags);
    private readonly double[] _values = new double[RecordLimits.MaxSignals];

    /// <summary>Where each value that is not a number lies in the message; empty for the others.</summary>
    private readonly (int Start, int Length)[] _unreadable = new (int, int)[RecordLimits.MaxSignals];

    public bool TryParse(
        ReadOnlySpan<byte> json, [NotNullWhen(true)] out ScadaRecord? record, [NotNullWhen(false)] out Rejection? rejection)
    {
        record = null;
        try
        {
            rejection = json.Length > RecordLimits.MaxMessageBytes
                ? new(RejectReason.TooLarge, $"The message has {json.Length} bytes; the limit is {RecordLimits.MaxMessageBytes}.")
                : Read(json.StartsWith(Encoding.UTF8.Preamble) ? json[3..] : json, ref record);
        }
        catch (JsonException invalid)
        {
            rejection = Malformed($"The message is not JSON, or is nested more than {MaxDepth} deep "
                + $"(line {invalid.LineNumber + 1}, byte {invalid.BytePositionInLine + 1}).");
        }
        catch (InvalidOperationException)
        {
            rejection = Malformed("The message has text in it that is not UTF-8.");
        }

        return rejection is null;
    }

    private static Rejection Malformed(string message) => new(RejectReason.Malformed, message);

    private static ReadOnlySpan<byte> Text(ref Utf8JsonReader reader) =>
        reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan;

    private static bool IsKey(ReadOnlySpan<byte> key, ReadOnlySpan<byte> name) => Ascii.EqualsIgnoreCase(key, name);

    private static Rejection? ReadTurbine(ref Utf8JsonReader reader, out string turbine)
    {
        turbine = reader.TokenType == JsonTokenType.String ? reader.GetString()! : Encoding.UTF8.GetString(reader.ValueSpan);
        return reader.TokenType is JsonTokenType.String or JsonTokenType.Number
            ? RecordLimits.CheckTurbine(turbine)
            : new(RejectReason.BadTurbine, "'turbine' must be a string.");
    }

    private Rejection? Read(ReadOnlySpan<byte> json, ref ScadaRecord? record)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = MaxDepth });
        if (json.IsEmpty || !reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            return Malformed("The message is not a JSON object.");
        }

        string? turbine = null;
        DateTimeOffset? time = null;
        bool hasSignals = false;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            ReadOnlySpan<byte> key = Text(ref reader);
            reader.Read();
            Rejection? rejection = null;
            if (IsKey(key, "turbine"u8))
            {
                rejection = turbine is null ? ReadTurbine(ref reader, out turbine) : Malformed("The message has 'turbine' twice.");
            }
            else if (IsKey(key, "time"u8))
            {
                rejection = time is null ? ReadTime(Text(ref reader), out time) : Malformed("The message has 'time' twice.");
            }
            else if (IsKey(key, "signals"u8))
            {
                rejection = hasSignals ? Malformed("The message has 'signals' twice.") : ReadSignals(ref reader);
                hasSignals = true;
            }
            else
            {
                reader.Skip();
            }

            if (rejection is not null)
            {
                return rejection;
            }
        }

        // Throws if anything follows the object.
        reader.Read();
        return turbine is null ? new(RejectReason.BadTurbine, "The message has no 'turbine'.")
            : time is null ? new(RejectReason.BadTime, "The message has no 'time'.")
            : !hasSignals ? Malformed("The message has no 'signals'.")
            : Build(json, turbine, time.Value, ref record);
    }

    private Rejection? ReadTime(ReadOnlySpan<byte> text, out DateTimeOffset? time)
    {
        DateTimeOffset moment = default;
        Rejection? rejection = Stamp.TryParse(text, out Stamp stamp) ? stamp.Resolve(farm.TimeZone, out moment) : Stamp.Unreadable(text);
        time = moment;
        return rejection;
    }

    private Rejection? ReadSignals(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            return Malformed("'signals' must be an object of names and numbers.");
        }

        _shapes.Begin();
        for (int i = 0; reader.Read() && reader.TokenType == JsonTokenType.PropertyName; i++)
        {
            if (i == RecordLimits.MaxSignals)
            {
                return new(RejectReason.TooLarge, $"The message has more than {RecordLimits.MaxSignals} signals.");
            }

            _shapes.AddName(ref reader);
            reader.Read();
            _values[i] = double.NaN;
            _unreadable[i] = default;
            bool readable = reader.TokenType == JsonTokenType.Null
                || (reader.TokenType is JsonTokenType.Number or JsonTokenType.String
                    && NumberText.TryParse(Text(ref reader), out _values[i]));
            if (!readable)
            {
                int start = (int)reader.TokenStartIndex;
                reader.Skip();
                _unreadable[i] = (start, (int)reader.BytesConsumed - start);
            }
        }

        return null;
    }

    private Rejection? Build(ReadOnlySpan<byte> json, string turbine, DateTimeOffset time, ref ScadaRecord? record)
    {
        if (!_shapes.TryEnd(out SignalMapping? mapping, out Rejection? rejection))
        {
            return rejection;
        }

        double[] values = new double[mapping.Columns.Length];
        for (int i = 0; i < values.Length; i++)
        {
            SignalColumn column = mapping.Columns[i];
            values[i] = _values[column.Index];
            if (column.IsKnown && _unreadable[column.Index] is (int start, > 0 and int length))
            {
                return column.Reject(json.Slice(start, length));
            }

            if (!column.TryConvert(ref values[i]))
            {
                return column.Reject("infinity"u8);
            }
        }

        record = new(turbine, time, mapping.Layout, values);
        return null;
    }
}
