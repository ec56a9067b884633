using System.CommandLine;
using ScadaStream.Core.Settings;

namespace ScadaStream.Cli.Commands;

/// <summary>The <c>--preset</c> option.</summary>
internal sealed class PresetOption(string? description = null)
{
    private readonly Option<string> _preset = new Option<string>("--preset")
    {
        Description = description
            ?? "'paper' uses the three papers' methods as published. A bundle keeps the preset that it was trained with.",
    }.AcceptOnlyFromAmong("default", "paper");

    public void AddTo(Command command) => command.Options.Add(_preset);

    public Preset? Chosen(ParseResult parsed) =>
        parsed.GetValue(_preset) is string name ? Enum.Parse<Preset>(name, ignoreCase: true) : null;
}
