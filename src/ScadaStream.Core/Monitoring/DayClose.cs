using ScadaStream.Core.Alerts;
using ScadaStream.Core.Settings;
using ScadaStream.Core.Temperature;

namespace ScadaStream.Core.Monitoring;

/// <summary>A day is finished by the first record of a later one. Its means then join the slow evidence.</summary>
internal static class DayClose
{
    /// <param name="components">Updated in place.</param>
    /// <returns>Null while the day goes on.</returns>
    public static DailySummary? Before(DateTimeOffset time, TurbineProfile profile, TurbineState state, ComponentWatch[] components,
        AlertDesk desk)
    {
        if (state.Timeline.Newest is not DateTimeOffset newest || newest.Date == time.Date)
        {
            return null;
        }

        DateTimeOffset midnight = new(newest.Date.AddDays(1), TimeSpan.Zero);
        AlertThresholds thresholds = profile.Settings.Thresholds;
        Dictionary<string, DailyTemperature> temperatures = [];
        for (int i = 0; i < components.Length; i++)
        {
            (components[i], DailyTemperature? day) = components[i].CloseDay(thresholds, profile.Preset);
            if (day is null)
            {
                continue;
            }

            string signal = components[i].Signal;
            temperatures[signal] = day;
            if (day.Counted)
            {
                if (profile.Preset != Preset.Paper)
                {
                    ThermalAlerts.Trend(desk, signal, components[i].Trend, midnight, thresholds);
                }

                ThermalAlerts.EndOfLife(desk, signal, day, midnight, thresholds, profile.Preset);
            }
        }

        return new(state.Turbine, DateOnly.FromDateTime(newest.Date), midnight, state.Model, state.Day.Records, state.Day.Energy,
            temperatures);
    }
}
