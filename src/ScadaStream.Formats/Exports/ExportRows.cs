using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Tags;
using ScadaStream.Formats.Text;
using ScadaStream.Formats.Time;

namespace ScadaStream.Formats.Exports;

/// <summary>The cell stage: one pass over a file's rows. A row's turbine and time are read first, and its values only on demand.</summary>
internal sealed class ExportRows(ExportLayout layout, RepeatedHours? repeatedHours, ExportOptions options) : IDisposable
{
    private readonly LineReader _lines = layout.Source.OpenLines();
    private readonly CellSplitter _cells = new(layout.Head.Delimiter);
    private readonly int _keyCells = Math.Max(layout.TimeColumn, layout.TurbineColumn) + 1;
    private readonly byte[] _blank = [layout.Head.Delimiter, .. " \t\"\x1a"u8];
    private readonly Dictionary<string, string> _turbines = [];
    private readonly bool[] _hadText = new bool[layout.Mapping.Columns.Length];
    private readonly char[] _spelling = new char[RecordLimits.MaxNameLength];
    private string _lastTurbine = "";
    private bool _pastFirstRow;

    public long Line => _lines.Number;

    public string? Turbine { get; private set; }

    public Stamp Stamp { get; private set; }

    public DateTimeOffset Time { get; private set; }

    /// <summary>Why the row's turbine or time cannot be used.</summary>
    public Rejection? Fault { get; private set; }

    private string Place => $"{layout.Source.Name}:{Line}";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (_lines.MoveNext())
        {
            if (Line <= layout.Head.Line)
            {
                continue;
            }

            Fault = ReadKey(_lines.Current);
            if (Fault is null || IsRow(_lines.Current))
            {
                _pastFirstRow = true;
                return true;
            }
        }

        return false;
    }

    /// <summary>The row as a record, or else null, with the reason in <see cref="Fault"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ScadaRecord? ReadRecord()
    {
        ReadOnlySpan<byte> line = _lines.Current;
        if ((Fault = CheckShape(line) ?? Fault) is not null)
        {
            return null;
        }

        SignalColumn[] columns = layout.Mapping.Columns;
        double[] values = new double[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            SignalColumn column = columns[i];
            ReadOnlySpan<byte> cell = _cells.Cell(line, column.Index);
            if (!NumberText.TryParse(cell, out values[i]) || !column.TryConvert(ref values[i]))
            {
                if (column.IsKnown)
                {
                    Fault = column.Reject(cell);
                    return null;
                }

                NoteText(i, cell);
            }
        }

        return new(Turbine!, Time, layout.Mapping.Layout, values);
    }

    public RejectedInput Rejected() => new(Place, Turbine, Fault!, _lines.Current.ToArray());

    public void Dispose() => _lines.Dispose();

    private void NoteText(int column, ReadOnlySpan<byte> cell)
    {
        if (!_hadText[column])
        {
            _hadText[column] = true;
            options.Note($"{Place}: the column {UserText.Quote(layout.Mapping.Columns[column].Tag)} holds text, "
                + $"such as {UserText.Quote(cell)}, which is left out.");
        }
    }

    private Rejection? CheckShape(ReadOnlySpan<byte> line)
    {
        int expected = layout.Head.Headers.Length;
        return _lines.IsCut
            ? new(RejectReason.TooLarge, $"The row is {LineReader.MaxLineBytes / 1024} KiB or longer; only its start is kept.")
            : !_cells.TrySplit(line) ? new(RejectReason.Malformed, "The row has a quote that is not closed on the same line.")
            : _cells.Count != expected ? new(RejectReason.Malformed, $"The row has {_cells.Count} cells and the header has {expected}.")
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Rejection? ReadKey(ReadOnlySpan<byte> line)
    {
        Turbine = layout.Turbine;
        Stamp = default;
        if (!_cells.TrySplit(line, _keyCells) || _cells.Count < _keyCells)
        {
            return CheckShape(line);
        }

        if (Turbine is null && ReadTurbine(line) is Rejection badTurbine)
        {
            return badTurbine;
        }

        ReadOnlySpan<byte> text = _cells.Cell(line, layout.TimeColumn);
        if (!Stamp.TryParse(text, out Stamp stamp))
        {
            return Stamp.Unreadable(text);
        }

        Rejection? unsettled = stamp.Resolve(layout.Zone, out DateTimeOffset time);
        if (unsettled is not null && repeatedHours!.TryGetOffset(Line, out TimeSpan offset))
        {
            (unsettled, time) = (null, stamp.At(offset));
        }

        Stamp = stamp;
        Time = time;
        return unsettled ?? RecordLimits.CheckTime(time, options.Now);
    }

    /// <summary>Each id is checked once and then shared, so that a row allocates no string.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Rejection? ReadTurbine(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> cell = _cells.Cell(line, layout.TurbineColumn);
        if (Ascii.Equals(cell, _lastTurbine) && !cell.IsEmpty && !cell.Contains((byte)'"'))
        {
            Turbine = _lastTurbine;
            return null;
        }

        if (Encoding.UTF8.TryGetChars(cell, _spelling, out int length)
            && _turbines.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(_spelling.AsSpan(0, length), out string? known))
        {
            Turbine = _lastTurbine = known;
            return null;
        }

        string turbine = _cells.Text(line, layout.TurbineColumn);
        Rejection? rejection = Utf8.IsValid(cell)
            ? RecordLimits.CheckTurbine(turbine)
            : new(RejectReason.BadTurbine, "The turbine id is not UTF-8 text; save the file as UTF-8.");
        if (rejection is null)
        {
            Turbine = _turbines[Encoding.UTF8.GetString(cell)] = turbine;
        }

        return rejection;
    }

    /// <summary>Tells a bad row from a line that is no row, and stops at a line that would change what the rows after it mean.</summary>
    private bool IsRow(ReadOnlySpan<byte> line)
    {
        line = line.StartsWith(Encoding.UTF8.Preamble) ? line[3..] : line;
        if (!line.ContainsAnyExcept(_blank))
        {
            return false;
        }

        if (line[0] == '#' && TableHead.ReadSetting(line) is (string key and (KnownTags.Turbine or "timezone"), string value)
            && layout.Head.Preamble.GetValueOrDefault(key) != value)
        {
            throw new UnusableInputException($"{Place}: another export begins here; give each export as a file of its own.");
        }

        // Neither a header nor a row of units has a number in a known signal's place. This keeps a file of bad rows quick.
        if (line[0] != '#' && HasReading(line))
        {
            return true;
        }

        ReadOnlySpan<byte> bare = line.TrimStart((byte)'#');
        string[] cells = new string[_cells.TrySplit(bare) ? _cells.Count : 0];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = _cells.Text(bare, i);
        }

        if (cells.SequenceEqual(layout.Head.Headers))
        {
            return false;
        }

        if (cells.Length > 1 && cells.Any(cell => options.Farm.Tags.Find(cell).Name == KnownTags.Time))
        {
            throw new UnusableInputException($"{Place}: a different header begins here; give each export as a file of its own.");
        }

        if (!_pastFirstRow && IsRowOfUnits(cells))
        {
            throw new UnusableInputException($"{Place}: a row of units is not read; put each unit in its header, as in 'Power (MW)'.");
        }

        return line[0] != '#' || cells.Length == layout.Head.Headers.Length;
    }

    private bool HasReading(ReadOnlySpan<byte> line)
    {
        _cells.TrySplit(line);
        foreach (SignalColumn column in layout.Mapping.Columns)
        {
            if (column.IsKnown && column.Index < _cells.Count
                && NumberText.TryParse(_cells.Cell(line, column.Index), out double value) && !double.IsNaN(value))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A known unit under a signal, or any text there with no time beside it.</summary>
    private bool IsRowOfUnits(string[] cells) => layout.Mapping.Columns.Any(column =>
        column.IsKnown && cells.ElementAtOrDefault(column.Index)?.Trim('[', ']', '(', ')') is string cell
        && (Unit.Find(column.Signal, cell) is not null
            || (cells.ElementAtOrDefault(layout.TimeColumn) == "" && !NumberText.TryParse(Encoding.UTF8.GetBytes(cell), out _))));
}
