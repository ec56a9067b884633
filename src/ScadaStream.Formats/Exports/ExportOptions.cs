using ScadaStream.Core.Records;
using ScadaStream.Formats.Farm;

namespace ScadaStream.Formats.Exports;

/// <param name="Now">Stamps well after this are rejected. Fixed, so that every pass over a file sees the same rows.</param>
/// <param name="Note">Takes a sentence about something assumed or left out.</param>
internal sealed record ExportOptions(FarmFile Farm, DateTimeOffset Now, Action<string> Note)
{
    public TimeRange Range { get; init; } = TimeRange.All;

    /// <summary>Overrides a file's preamble and the farm file.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>Files to read as a met mast, whatever their columns.</summary>
    public IReadOnlyList<string> Weather { get; init; } = [];

    /// <summary>The id for files that name no turbine.</summary>
    public string? Turbine { get; init; }
}
