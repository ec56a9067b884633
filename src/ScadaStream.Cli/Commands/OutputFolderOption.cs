using System.CommandLine;
using ScadaStream.Core;

namespace ScadaStream.Cli.Commands;

/// <summary>The <c>--out DIR</c> option.</summary>
internal sealed class OutputFolderOption(string description)
{
    private readonly Option<string> _out = new("--out") { Description = description, HelpName = "DIR", Required = true };

    public void AddTo(Command command) => command.Options.Add(_out);

    /// <summary>Ask for it before the work, so that a wrong path does not cost the work.</summary>
    public string Folder(ParseResult parsed) => parsed.GetRequiredValue(_out) switch
    {
        string path when string.IsNullOrWhiteSpace(path) => throw new UnusableInputException("--out is empty; it must name a folder."),
        string path when File.Exists(path) => throw new UnusableInputException($"--out {path} is a file; it must name a folder."),
        string path => path,
    };
}
