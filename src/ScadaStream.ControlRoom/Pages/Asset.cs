namespace ScadaStream.ControlRoom.Pages;

/// <summary>The style sheets and scripts that are compiled into the assembly, so that no page needs a network.</summary>
internal static class Asset
{
    public static IEnumerable<string> Names => typeof(Asset).Assembly.GetManifestResourceNames();

    public static string Text(string name)
    {
        using StreamReader reader = new(
            typeof(Asset).Assembly.GetManifestResourceStream(name)
                ?? throw new ArgumentException($"There is no asset {name}.", nameof(name)));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
