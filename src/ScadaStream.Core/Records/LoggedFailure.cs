namespace ScadaStream.Core.Records;

/// <summary>One line of a farm's failure logbook.</summary>
/// <param name="Component">As the logbook spells it, such as <c>GENERATOR_BEARING</c>.</param>
internal sealed record LoggedFailure(string Turbine, string Component, DateTimeOffset Time, string Remarks)
{
    /// <summary>Whether the signal measures this component: <c>GEARBOX</c> covers the gearbox's oil and its bearing.</summary>
    public bool Concerns(string signal)
    {
        string[] words = Component.ToLowerInvariant().Split(['_', ' ', '-'], StringSplitOptions.RemoveEmptyEntries);
        string[] telling = [.. words.Where(word => word is not ("group" or "system" or "unit"))];
        return telling.Length > 0 && telling.All(signal.Split('_').Contains);
    }
}
