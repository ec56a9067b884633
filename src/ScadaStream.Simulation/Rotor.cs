namespace ScadaStream.Simulation;

/// <summary>How a 2 MW variable-speed, pitch-regulated machine with a 90 m rotor runs in a given wind.</summary>
/// <param name="PowerKw">Negative when the turbine only feeds its own fans and pumps.</param>
internal readonly record struct Rotor(double PowerKw, double Rpm, double Pitch)
{
    public const double RatedKw = 2000;
    public const double RatedRpm = 15.5;
    public const double GearRatio = 108;

    private const double Radius = 45;
    private const double CutIn = 3.5;
    private const double CutOut = 25;
    private const double LeastRpm = 9;
    private const double TipSpeedRatio = 7.5;
    private const double OwnUseKw = 5;

    public static Rotor Parked { get; } = new(-OwnUseKw, 0, 88);

    /// <param name="efficiency">Cp·η, the share of the wind's power that reaches the grid.</param>
    /// <param name="limitKw">The setpoint.</param>
    public static Rotor In(double wind, double airDensity, double efficiency, double limitKw)
    {
        if (wind is < 1.5 or > CutOut)
        {
            return Parked;
        }

        if (wind < CutIn)
        {
            return new(-OwnUseKw, 0.6 * wind, 24);
        }

        // ½ρAU³·Cp·η (Singh, equation 6), less the fixed losses that tell in light wind.
        double available = (0.5 * airDensity * Math.PI * Radius * Radius * wind * wind * wind * efficiency / 1000) - 50;

        // Gusts and lulls within the ten minutes round the curve's knee: a smooth minimum of what there is and what is allowed.
        double ratio = Math.Max(available, OwnUseKw) / limitKw;
        double fourth = ratio * ratio * ratio * ratio;
        double power = limitKw * ratio / Math.Sqrt(Math.Sqrt(Math.Sqrt(1 + (fourth * fourth))));
        double spilt = 1 - (power / (ratio * limitKw));
        double rpm = Math.Clamp(TipSpeedRatio * wind / Radius * 30 / Math.PI, LeastRpm, RatedRpm);
        return new(power, rpm, (14 * spilt) + (16 * spilt * spilt * spilt) - 1);
    }
}
