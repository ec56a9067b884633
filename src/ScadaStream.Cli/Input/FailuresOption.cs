using System.CommandLine;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Exports;
using ScadaStream.Formats.Farm;

namespace ScadaStream.Cli.Input;

/// <summary>The <c>--failures</c> option.</summary>
internal sealed class FailuresOption
{
    private readonly Option<string[]> _paths = new("--failures")
    {
        Description = "A logbook with the columns turbine, component, time and remarks. May be repeated.",
        HelpName = "FILE",
    };

    public void AddTo(Command command) => command.Options.Add(_paths);

    /// <summary>Null when no logbook was given, which is not the same as one with no entries.</summary>
    public IReadOnlyList<LoggedFailure>? Load(ParseResult parsed, FarmFile farm) => parsed.GetValue(_paths) is { Length: > 0 } paths
        ? FailureLog.Read(paths, InputOptions.Reading(parsed, farm))
        : null;
}
