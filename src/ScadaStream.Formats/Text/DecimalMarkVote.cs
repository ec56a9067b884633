using ScadaStream.Core;

namespace ScadaStream.Formats.Text;

/// <summary>Settles from all of a file's numbers whether a comma in one is its decimal mark.</summary>
internal sealed class DecimalMarkVote
{
    private long _points;
    private long _commas;
    private (long Line, string Text)? _open;

    public void Add(ReadOnlySpan<byte> cell, long line)
    {
        DecimalMark? shown = NumberText.MarkShownBy(cell);
        _points += shown == DecimalMark.Point ? 1 : 0;
        _commas += shown == DecimalMark.Comma ? 1 : 0;
        if (shown is null && _open is null && cell.Contains((byte)',') && NumberText.TryParse(cell, new(DecimalMark.Comma, false), out _))
        {
            _open = (line, UserText.Quote(cell));
        }
    }

    /// <summary>In a file that uses both marks the commoner one holds, and a number with the other is not guessed at.</summary>
    public NumberStyle Settle(string file, DecimalMark? stated) =>
        _points + _commas > 0 ? new(_commas > _points ? DecimalMark.Comma : DecimalMark.Point, _points == 0 || _commas == 0)
        : stated is DecimalMark mark ? new(mark, true)
        : _open is not (long line, string text) ? default
        : throw new UnusableInputException(
            $"{file}:{line}: the comma in {text} could mark decimals or thousands; set 'decimal_mark' in a farm file.");
}
