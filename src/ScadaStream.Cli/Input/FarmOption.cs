using System.CommandLine;
using ScadaStream.Formats.Farm;

namespace ScadaStream.Cli.Input;

/// <summary>The <c>--farm</c> option.</summary>
internal sealed class FarmOption
{
    private readonly Option<string> _path = new("--farm")
    {
        Description = "A YAML file of ratings, tags, time zone, healthy periods and thresholds.",
        HelpName = "FILE",
    };

    public void AddTo(Command command) => command.Options.Add(_path);

    public FarmFile Load(ParseResult parsed) => parsed.GetValue(_path) is string path ? FarmFile.Load(path) : FarmFile.Default;
}
