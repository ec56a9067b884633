using ScadaStream.Core.Records;

namespace ScadaStream.Formats.Tags;

/// <summary>The names that need no configuration: canonical, then EDP, ENGIE and Greenbyte, each without its unit.</summary>
internal static class KnownTags
{
    public const string Turbine = "turbine";
    public const string Time = "time";

    /// <summary>What a farm file maps a tag to in order to drop it.</summary>
    public const string Ignore = "ignore";

    private static readonly string[][] Table =
    [
        [Turbine, "Turbine_ID", "Wind_turbine_name", "Turbine name"],
        [Time, "Timestamp", "Date_time", "Date and time"],
        [Signals.WindSpeed, "Amb_WindSpeed_Avg", "Ws_avg"],
        [Signals.Power, "Grd_Prod_Pwr_Avg", "P_avg"],
        [Signals.PowerSetpoint, "Turbine Power setpoint"],
        [Signals.RotorSpeed, "Rtr_RPM_Avg", "Rs_avg"],
        [Signals.GeneratorSpeed, "Gen_RPM_Avg", "Ds_avg", "Generator RPM"],
        [Signals.PitchAngle, "Blds_PitchAngle_Avg", "Ba_avg", "Blade angle (pitch position) A"],
        [Signals.NacelleDirection, "Nac_Direction_Avg", "Ya_avg", "Nacelle position"],
        [Signals.AmbientTemperature, "Amb_Temp_Avg", "Ot_avg", "Nacelle ambient temperature"],
        [Signals.AmbientPressure, "Avg_Pressure"],
        [Signals.AmbientHumidity, "Avg_Humidity"],
        [Signals.NacelleTemperature, "Nac_Temp_Avg", "Yt_avg"],
        [Signals.GeneratorBearingNde, "Gen_Bear_Temp_Avg", "Generator bearing rear temperature"],
        [Signals.GeneratorBearingDe, "Gen_Bear2_Temp_Avg", "Generator bearing front temperature"],
        [Signals.GeneratorBearing1, "Db1t_avg"],
        [Signals.GeneratorBearing2, "Db2t_avg"],
        [Signals.GeneratorStator, "Gen_Phase1_Temp_Avg", "Dst_avg", "Stator temperature 1"],
        [Signals.GearboxBearing, "Gear_Bear_Temp_Avg", "Gb1t_avg"],
        [Signals.GearboxOil, "Gear_Oil_Temp_Avg", "Gost_avg", "Gear oil temperature"],
        [Signals.MainBearing, "Rbt_avg", "Rotor bearing temp"],
        [Signals.Transformer, "HVTrafo_Phase2_Temp_Avg"],
        [Signals.HydraulicOil, "Hyd_Oil_Temp_Avg"],
    ];

    private static readonly Dictionary<string, string> Meanings = Index();

    public static IEnumerable<string> CanonicalNames => Table.Select(row => row[0]);

    /// <summary>The canonical name for a tag. A name such as <c>hub_temperature</c> is a component of the user's own.</summary>
    public static string? Find(string tag) =>
        Meanings.GetValueOrDefault(Key(tag))
        ?? (tag.ToLowerInvariant() is string lower && Signals.IsTemperature(lower) && !lower.Contains(' ') ? lower : null);

    /// <summary>What is left of a tag when a comment mark, case, spaces, hyphens and underscores are set aside.</summary>
    public static string Key(string tag) =>
        string.Concat(tag.TrimStart('#').Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-'))).ToLowerInvariant();

    private static Dictionary<string, string> Index()
    {
        Dictionary<string, string> meanings = [];
        foreach (string[] row in Table)
        {
            foreach (string tag in row)
            {
                meanings.Add(Key(tag), row[0]);
            }
        }

        return meanings;
    }
}
