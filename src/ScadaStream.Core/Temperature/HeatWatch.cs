namespace ScadaStream.Core.Temperature;

/// <summary>Looks for a sudden rise: heat that the last hours did not have, in a part that is really getting hotter.</summary>
/// <param name="UsualResidual">A running mean over the last hours, in K; NaN before the first record.</param>
/// <param name="UsualMeasured">The same of the temperature itself.</param>
/// <param name="Hot">Judged records in a row with a sudden rise.</param>
/// <param name="Cool">Judged records in a row that are back to normal.</param>
internal readonly record struct HeatWatch(double UsualResidual, double UsualMeasured, int Hot, int Cool)
{
    /// <summary>A half-life of two hours.</summary>
    private const double Weight = 0.056;

    public static HeatWatch Start { get; } = new(double.NaN, double.NaN, 0, 0);

    public HeatWatch Advance(in TemperatureBand band, double thresholdK)
    {
        (double residual, double measured) = double.IsNaN(UsualResidual) ? (0, band.Measured) : (UsualResidual, UsualMeasured);
        bool outside = band.Measured > band.Limits99.High;
        bool sudden = band.Residual - residual >= thresholdK && (Hot > 0 || band.Measured - measured >= thresholdK / 3);
        bool hot = outside && (sudden || (band.Residual >= 2 * thresholdK && band.Measured > measured));
        return new(
            hot ? residual : double.Lerp(residual, band.Residual, Weight),
            double.Lerp(measured, band.Measured, Weight),
            hot ? Math.Min(Hot, int.MaxValue - 1) + 1 : 0,
            !hot && (!outside || band.Residual < thresholdK / 2) ? Math.Min(Cool, int.MaxValue - 1) + 1 : 0);
    }
}
