namespace ScadaStream.Core.Models;

/// <summary>What the machine is built for, from the farm file or estimated from its history.</summary>
/// <param name="CutInWindSpeed">In m/s.</param>
/// <param name="RatedWindSpeed">In m/s.</param>
/// <param name="GeneratorRpm">The usual top speed; null when the signal was not sent.</param>
/// <param name="RotorRpm">The usual top speed; null when the signal was not sent.</param>
internal sealed record Ratings(double PowerKw, double CutInWindSpeed, double RatedWindSpeed, double? GeneratorRpm, double? RotorRpm)
{
    /// <summary>Singh, section 5.2.</summary>
    public const double PaperCutInWindSpeed = 4;
}
