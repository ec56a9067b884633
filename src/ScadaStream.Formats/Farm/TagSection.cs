using ScadaStream.Core.Records;
using ScadaStream.Formats.Tags;
using ScadaStream.Formats.Text;

namespace ScadaStream.Formats.Farm;

/// <summary>The farm file's <c>tags</c>: <c>Tag: signal</c>, or <c>Tag: {signal: power, unit: MW}</c>.</summary>
internal static class TagSection
{
    /// <returns>By <see cref="KnownTags.Key"/>.</returns>
    public static Dictionary<string, TagMeaning> Read(FarmNode? section, TagOrigin origin)
    {
        Dictionary<string, TagMeaning> tags = [];
        foreach (FarmNode entry in section?.Entries() ?? [])
        {
            FarmNode signal = entry.IsText ? entry
                : entry.AllowOnly(["signal", "unit"]).Find("signal")
                    ?? throw entry.Mistake($"{UserText.Quote(entry.Key)} needs a 'signal'");
            string name = SignalName(signal);
            if (origin == TagOrigin.TurbineInFarmFile && name is (KnownTags.Turbine or KnownTags.Time or KnownTags.Date))
            {
                throw signal.Mistake($"the {name} can be mapped only under the farm's own 'tags'");
            }

            FarmNode? unit = entry.IsText ? null : entry.Find("unit");
            if (unit is not null && Unit.Find(name, unit.Text()) is null)
            {
                throw unit.Mistake($"{UserText.Quote(unit.Text())} is not one of the units of {name} ({Unit.Choices(name)})");
            }

            if (!tags.TryAdd(KnownTags.Key(entry.Key), new(name, unit?.Text(), origin)))
            {
                throw entry.Mistake($"{UserText.Quote(entry.Key)} is mapped twice; case, spaces, hyphens and underscores do not count");
            }
        }

        return tags;
    }

    /// <summary>Any component may be named, but no other new signal: that is far more often a slip than a wish.</summary>
    private static string SignalName(FarmNode node)
    {
        string name = node.Text();
        string[] known = [.. KnownTags.CanonicalNames, KnownTags.Ignore];
        string nearest = Spelling.Nearest(name, known);
        bool ownComponent = Signals.IsTemperature(name) && name.Length <= RecordLimits.MaxNameLength
            && name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '_')
            && (Spelling.Distance(name, nearest) > 1 || name.Any(char.IsAsciiDigit));
        return known.Contains(name) || ownComponent
            ? name
            : throw node.Mistake($"{UserText.Quote(name)} is not a signal; did you mean '{nearest}'?");
    }
}
