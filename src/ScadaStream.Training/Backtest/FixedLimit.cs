using System.Runtime.InteropServices;
using ScadaStream.Core.Models;
using ScadaStream.Core.Records;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Training.Backtest;

/// <summary>The yardstick for a back-test: an alarm after half an hour above the hottest that the part ran in its healthy period.</summary>
internal sealed class FixedLimit(ModelBundle bundle)
{
    private const int OnDelay = 3;

    /// <summary>Without this, the yardstick would lose by chattering alone.</summary>
    private static readonly TimeSpan Rearm = TimeSpan.FromDays(1);

    private readonly Dictionary<(string Turbine, string Signal), (int Above, DateTimeOffset Active)> _parts = [];
    private readonly List<Warning> _alarms = [];

    public IReadOnlyList<Warning> Alarms => _alarms;

    public void Observe(ScadaRecord record)
    {
        foreach (TemperatureModel model in (bundle.Turbines.GetValueOrDefault(record.Turbine) ?? bundle.Farm)?.Temperatures ?? [])
        {
            ref (int Above, DateTimeOffset Active) part =
                ref CollectionsMarshal.GetValueRefOrAddDefault(_parts, (record.Turbine, model.Signal), out _);
            part.Above = record[model.Signal] > model.Hottest ? part.Above + 1 : 0;
            if (part.Above >= OnDelay)
            {
                if (record.Time - part.Active > Rearm)
                {
                    _alarms.Add(new(record.Turbine, model.Signal, record.Time, null));
                }

                part.Active = record.Time;
            }
        }
    }
}
