using System.Collections.Immutable;

namespace ScadaStream.Core.Records;

/// <summary>The names of a record's values, in order. Records from one source share one layout, so a record is just its numbers.</summary>
internal sealed class SignalLayout
{
    private readonly Dictionary<string, int> _positions;

    /// <exception cref="ArgumentException">A name occurs twice.</exception>
    public SignalLayout(IEnumerable<string> names)
    {
        // Interned where the program has the same literal, so that most look-ups end at a reference comparison.
        Names = [.. names.Select(name => string.IsInterned(name) ?? name)];
        _positions = Names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    }

    public ImmutableArray<string> Names { get; }

    /// <summary>The signal's position, or −1.</summary>
    public int IndexOf(string signal) => _positions.TryGetValue(signal, out int position) ? position : -1;
}
