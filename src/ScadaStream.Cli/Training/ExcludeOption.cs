using System.Collections.Immutable;
using System.CommandLine;
using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Core.Settings;
using ScadaStream.Formats.Farm;
using ScadaStream.Formats.Text;
using ScadaStream.Formats.Time;

namespace ScadaStream.Cli.Training;

/// <summary>The <c>--exclude</c> option, which adds to the farm file's excluded periods.</summary>
internal sealed class ExcludeOption
{
    private readonly Option<string[]> _exclude = new("--exclude")
    {
        Description = "Leave a period out, for one turbine or for all. May be repeated.",
        HelpName = "[ID=]FROM/UNTIL",
    };

    public void AddTo(Command command) => command.Options.Add(_exclude);

    public FarmSettings Apply(ParseResult parsed, FarmFile farm, IReadOnlySet<string> turbines)
    {
        FarmSettings settings = farm.Settings;
        foreach (string text in parsed.GetValue(_exclude) ?? [])
        {
            int equals = text.LastIndexOf('=');
            if (text[(equals + 1)..].Split('/') is not [string first, string last] || Stamp.ParseBound(first, farm.TimeZone) is not DateTimeOffset from
                || Stamp.ParseBound(last, farm.TimeZone) is not DateTimeOffset until || from >= until)
            {
                throw new UnusableInputException($"--exclude {UserText.Quote(text)} is not a period such as T07=2016-07-01/2016-09-01.");
            }

            string? turbine = equals < 0 ? null : text[..equals];
            if (turbine is not null && !turbines.Contains(turbine))
            {
                throw new UnusableInputException($"--exclude names the turbine {UserText.Quote(turbine)}, which is not in the files.");
            }

            settings = turbine is null
                ? new(Without(settings.Farm), settings.Turbines.ToImmutableDictionary(entry => entry.Key, entry => Without(entry.Value)))
                : settings with { Turbines = settings.Turbines.SetItem(turbine, Without(settings.For(turbine))) };

            TurbineSettings Without(TurbineSettings before) => before with { Excluded = before.Excluded.Add(new TimeRange(from, until)) };
        }

        return settings;
    }
}
