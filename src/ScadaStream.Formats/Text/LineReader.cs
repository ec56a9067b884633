using System.Runtime.CompilerServices;

namespace ScadaStream.Formats.Text;

/// <summary>The lines of a UTF-8 stream, with any line end, in bounded memory. It owns the stream.</summary>
internal sealed class LineReader(Stream stream) : IDisposable
{
    public const int MaxLineBytes = 256 * 1024;

    private byte[] _buffer = new byte[32 * 1024];
    private int _next;
    private int _end;
    private int _lineStart;
    private int _lineLength;
    private bool _afterReturn;

    /// <summary>The line without its end; valid until the next move.</summary>
    public ReadOnlySpan<byte> Current => _buffer.AsSpan(_lineStart, _lineLength);

    /// <summary>Counted from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the line reaches <see cref="MaxLineBytes"/>, so that <see cref="Current"/> is only its start.</summary>
    public bool IsCut { get; private set; }

    public bool MoveNext()
    {
        while (IsCut)
        {
            if (!Advance())
            {
                return false;
            }
        }

        Number++;
        return Advance();
    }

    public void Dispose() => stream.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance()
    {
        if (_afterReturn && (_next < _end || Fill()) && _buffer[_next] == '\n')
        {
            _next++;
        }

        int length;
        while ((length = _buffer.AsSpan(_next, _end - _next).IndexOfAny((byte)'\n', (byte)'\r')) < 0)
        {
            if (_end - _next == MaxLineBytes || !Fill())
            {
                (_lineStart, _lineLength, _next, _afterReturn) = (_next, _end - _next, _end, false);
                IsCut = _lineLength == MaxLineBytes;
                return _lineLength > 0;
            }
        }

        (_lineStart, _lineLength, IsCut) = (_next, length, false);
        _afterReturn = _buffer[_next + length] == '\r';
        _next += length + 1;
        return true;
    }

    private bool Fill()
    {
        _buffer.AsSpan(_next, _end - _next).CopyTo(_buffer);
        (_next, _end) = (0, _end - _next);
        if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, Math.Min(2 * _buffer.Length, MaxLineBytes));
        }

        int read = stream.Read(_buffer.AsSpan(_end));
        _end += read;
        return read > 0;
    }
}
