using ScadaStream.Core.Records;

namespace ScadaStream.Formats.Tags;

/// <summary>What each column header or message key means: the farm file's tags first, then the known ones.</summary>
/// <param name="farmTags">By <see cref="KnownTags.Key"/>.</param>
internal sealed class TagMap(IReadOnlyDictionary<string, TagMeaning> farmTags)
{
    public static TagMap Default { get; } = new(new Dictionary<string, TagMeaning>());

    /// <summary>The meaning of a name in a record that has been through a map already.</summary>
    public static TagMeaning AsWritten(string tag) => new(tag, null, Signals.Unit(tag) == "" ? TagOrigin.Unknown : TagOrigin.Canonical);

    public static (string Stem, string? Unit) SplitUnit(string tag)
    {
        int open = tag.EndsWith(')') ? tag.LastIndexOf('(') : tag.EndsWith(']') ? tag.LastIndexOf('[') : -1;
        return open > 0 ? (tag[..open].TrimEnd(), tag[(open + 1)..^1].Trim() is { Length: > 0 } unit ? unit : null) : (tag, null);
    }

    /// <summary>This map with more tags, which replace any of the same name.</summary>
    public TagMap With(IEnumerable<KeyValuePair<string, TagMeaning>> more) =>
        new(more.Concat(farmTags).DistinctBy(tag => tag.Key).ToDictionary());

    public TagMeaning Find(string tag)
    {
        tag = tag.Trim();
        (string stem, string? unit) = SplitUnit(tag);
        if (farmTags.TryGetValue(KnownTags.Key(tag), out TagMeaning? stated))
        {
            return stated with { Unit = stated.Unit ?? unit };
        }

        // A tag for 'power' in W must not overrule a header that says "Power (kW)".
        if (farmTags.TryGetValue(KnownTags.Key(stem), out stated))
        {
            return stated with { Unit = unit is not null && Unit.Find(stated.Name, unit) is not null ? unit : stated.Unit ?? unit };
        }

        return KnownTags.Find(stem, unit) ?? new(tag, null, TagOrigin.Unknown);
    }
}

/// <param name="Name">A signal, or one of the roles in <see cref="KnownTags"/>.</param>
/// <param name="Unit">As it was spelt; null for the canonical one.</param>
internal sealed record TagMeaning(string Name, string? Unit, TagOrigin Origin)
{
    public bool IsSignal => Name is not (KnownTags.Turbine or KnownTags.Time or KnownTags.Date or KnownTags.Ignore or "");

    public bool IsKnownSignal => IsSignal && Origin != TagOrigin.Unknown;
}

/// <summary>Where a meaning comes from. When two tags claim one signal, the later origin here wins.</summary>
internal enum TagOrigin
{
    Unknown,
    Plain,
    Vendor,
    Canonical,
    FarmFile,
    TurbineInFarmFile,
}
