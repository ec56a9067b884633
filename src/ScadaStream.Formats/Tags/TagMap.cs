namespace ScadaStream.Formats.Tags;

/// <summary>What each column header or message key means: the farm file's tags first, then the known ones.</summary>
/// <param name="farmTags">By <see cref="KnownTags.Key"/>.</param>
internal sealed class TagMap(IReadOnlyDictionary<string, TagMeaning> farmTags)
{
    public static TagMap Default { get; } = new(new Dictionary<string, TagMeaning>());

    public TagMeaning Find(string tag)
    {
        tag = tag.Trim();
        (string stem, string? unit) = SplitUnit(tag);
        if (farmTags.TryGetValue(KnownTags.Key(tag), out TagMeaning? stated) || farmTags.TryGetValue(KnownTags.Key(stem), out stated))
        {
            return stated with { Unit = stated.Unit ?? unit };
        }

        return KnownTags.Find(stem) is string name
            ? new(name, unit, stem.Equals(name, StringComparison.OrdinalIgnoreCase) ? TagOrigin.Canonical : TagOrigin.Vendor)
            : new(tag, null, TagOrigin.Unknown);
    }

    /// <summary>
    /// In a message a canonical name is always that signal in its canonical unit. Otherwise a record that was converted
    /// on its way to a topic would be converted again on its way out.
    /// </summary>
    public TagMeaning FindInMessage(string tag) => KnownTags.Find(tag) == tag ? new(tag, null, TagOrigin.Message) : Find(tag);

    private static (string Stem, string? Unit) SplitUnit(string tag)
    {
        int open = tag.EndsWith(')') ? tag.LastIndexOf('(') : tag.EndsWith(']') ? tag.LastIndexOf('[') : -1;
        return open > 0 ? (tag[..open].TrimEnd(), tag[(open + 1)..^1].Trim()) : (tag, null);
    }
}

/// <param name="Name">A signal, or one of the three roles in <see cref="KnownTags"/>.</param>
/// <param name="Unit">As it was spelt; null for the canonical one.</param>
internal sealed record TagMeaning(string Name, string? Unit, TagOrigin Origin)
{
    public bool IsSignal => Name is not (KnownTags.Turbine or KnownTags.Time or KnownTags.Ignore or "");
}

/// <summary>Where a meaning comes from. When two tags claim one signal, the later origin here wins.</summary>
internal enum TagOrigin
{
    Unknown,
    Vendor,
    Canonical,
    FarmFile,
    Message,
}
