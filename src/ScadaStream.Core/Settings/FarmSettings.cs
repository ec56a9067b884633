using System.Collections.Immutable;

namespace ScadaStream.Core.Settings;

/// <summary>The farm's settings, and those of the turbines that differ from it.</summary>
/// <param name="Turbines">Complete settings: what a turbine does not state is already copied from the farm.</param>
internal sealed record FarmSettings(TurbineSettings Farm, ImmutableDictionary<string, TurbineSettings> Turbines)
{
    public static FarmSettings Default { get; } = new(new(), []);

    public TurbineSettings For(string turbine) => Turbines.GetValueOrDefault(turbine, Farm);
}
