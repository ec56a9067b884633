using ScadaStream.Core.Records;

namespace ScadaStream.Formats.Exports;

/// <summary>Lends a met mast's readings to every turbine's record of the same stamp. A turbine's own reading comes first.</summary>
internal sealed class MetMast
{
    private readonly string[] _signals;
    private readonly Dictionary<DateTimeOffset, double[]> _readings = [];
    private readonly Dictionary<SignalLayout, SignalLayout> _widened = [];

    public MetMast(IReadOnlyList<Export> files, RowTally tally, Action<RejectedInput> reject)
    {
        _signals = [.. files.SelectMany(file => file.Layout.Mapping.Layout.Names).Where(Measures).Distinct()];
        foreach (ScadaRecord reading in files.SelectMany(file => file.Read(tally, reject)))
        {
            _readings.TryAdd(reading.Time, [.. _signals.Select(signal => reading[signal])]);
        }
    }

    /// <summary>How many of the records joined so far found a reading.</summary>
    public long Matched { get; private set; }

    public static bool Measures(string signal) =>
        signal is Signals.AmbientPressure or Signals.AmbientHumidity or Signals.AmbientTemperature;

    public ScadaRecord Join(ScadaRecord record)
    {
        if (!_widened.TryGetValue(record.Layout, out SignalLayout? layout))
        {
            _widened[record.Layout] = layout = new(record.Layout.Names.Union(_signals));
        }

        double[] values = new double[layout.Names.Length];
        values.AsSpan().Fill(double.NaN);
        record.Values.CopyTo(values);
        double[] reading = _readings.GetValueOrDefault(record.Time, []);
        Matched += reading.Length > 0 ? 1 : 0;
        for (int i = 0; i < reading.Length; i++)
        {
            ref double value = ref values[layout.IndexOf(_signals[i])];
            value = double.IsNaN(value) ? reading[i] : value;
        }

        return new(record.Turbine, record.Time, layout, values);
    }
}
