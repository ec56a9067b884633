namespace ScadaStream.Core.Records;

/// <summary>One turbine's ten-minute means, under canonical names and in canonical units. A lost signal is NaN.</summary>
internal sealed class ScadaRecord
{
    public static readonly TimeSpan Interval = TimeSpan.FromMinutes(10);

    private readonly double[] _values;

    /// <param name="values">One for each name in the layout. The record keeps the array.</param>
    public ScadaRecord(string turbine, DateTimeOffset time, SignalLayout layout, double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, layout.Names.Length);
        Turbine = turbine;
        Time = time.ToUniversalTime();
        Layout = layout;
        _values = values;
    }

    public string Turbine { get; }

    public DateTimeOffset Time { get; }

    public SignalLayout Layout { get; }

    public ReadOnlySpan<double> Values => _values;

    /// <summary>The signal's value, or NaN when it is lost or was never sent.</summary>
    public double this[string signal] => Layout.IndexOf(signal) is >= 0 and int position ? _values[position] : double.NaN;

    public bool Has(string signal) => !double.IsNaN(this[signal]);

    /// <summary>A copy with one signal set, added, or (with NaN) lost.</summary>
    public ScadaRecord With(string signal, double value)
    {
        int position = Layout.IndexOf(signal);
        if (position < 0)
        {
            return double.IsNaN(value) ? this : new(Turbine, Time, new([.. Layout.Names, signal]), [.. _values, value]);
        }

        double[] values = [.. _values];
        values[position] = value;
        return new(Turbine, Time, Layout, values);
    }
}
