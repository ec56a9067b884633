using System.Collections.Immutable;
using System.Text;
using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Core.Settings;
using ScadaStream.Formats.Tags;
using ScadaStream.Formats.Text;
using ScadaStream.Formats.Time;

namespace ScadaStream.Formats.Farm;

/// <summary>What the user has said about the farm. See docs/farm-file.md.</summary>
/// <param name="TimeZone">The zone of stamps that have no offset, if the file names one.</param>
internal sealed record FarmFile(FarmSettings Settings, TagMap Tags, TimeZoneInfo? TimeZone)
{
    public const int Version = 1;

    private const int MaxCharacters = 16 * 1024 * 1024;

    public static FarmFile Default { get; } = new(FarmSettings.Default, TagMap.Default, null);

    /// <exception cref="UnusableInputException">The file is missing or has a mistake in it.</exception>
    public static FarmFile Load(string path)
    {
        string name = UserText.Printable(path);
        try
        {
            using var reader = new StreamReader(path, new UTF8Encoding(false, throwOnInvalidBytes: true));
            var text = new StringBuilder();
            char[] block = new char[4096];
            while (text.Length <= MaxCharacters && reader.Read(block) is > 0 and int read)
            {
                text.Append(block, 0, read);
            }

            return text.Length <= MaxCharacters
                ? Parse(text.ToString(), name)
                : throw new UnusableInputException($"{name} is too large to be a farm file.");
        }
        catch (DecoderFallbackException failure)
        {
            throw new UnusableInputException($"The farm file {name} is not UTF-8 text; save it as UTF-8.", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "is a folder" : File.Exists(path) ? "cannot be read" : "does not exist";
            throw new UnusableInputException($"The farm file {name} {cause}.", failure);
        }
    }

    public static FarmFile Parse(string yaml, string name)
    {
        var root = FarmNode.Parse(yaml, name);

        // Before the keys are checked, since a newer file may have new ones.
        FarmNode version = root.Find("version") ?? throw root.Mistake($"the farm file must begin with 'version: {Version}'");
        if (version.Text() != $"{Version}")
        {
            throw version.Mistake($"this release reads farm files of version {Version}, not {UserText.Quote(version.Text())}");
        }

        root.AllowOnly(["version", "time_zone", "tags", "turbines", .. TurbineSection.Keys]);
        TimeZoneInfo? zone = root.Find("time_zone") is FarmNode named
            ? TimeZones.Find(named.Text()) ?? throw named.Mistake(TimeZones.Unknown(named.Text()))
            : null;
        TurbineSettings farm = TurbineSection.Read(root, new(), zone);
        ImmutableDictionary<string, TurbineSettings> turbines = (root.Find("turbines")?.Entries() ?? []).ToImmutableDictionary(
            turbine => RecordLimits.CheckTurbine(turbine.Key) is Rejection bad ? throw turbine.Mistake(bad.Message) : turbine.Key,
            turbine => TurbineSection.Read(turbine.AllowOnly(TurbineSection.Keys), farm, zone));
        return new(new(farm, turbines), TagSection.Read(root.Find("tags")), zone);
    }
}
