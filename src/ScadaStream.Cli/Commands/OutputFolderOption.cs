using System.CommandLine;
using ScadaStream.Core;
using ScadaStream.Formats.Text;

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
        string path when Obstacle(path) is string cause => throw new UnusableInputException(UserText.Printable($"--out {path} {cause}.")),
        string path => path,
    };

    // Tries the nearest folder that exists and creates none, so that work which is then refused leaves nothing behind.
    private static string? Obstacle(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)), nearest = full;
        while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is string parent)
        {
            nearest = parent;
        }

        if (File.Exists(nearest))
        {
            return nearest == full ? "is a file; it must name a folder" : $"cannot be made, because {nearest} is a file";
        }

        try
        {
            File.Create(Path.Combine(nearest, "." + Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return $"cannot be used, because nothing can be written in {nearest}";
        }
    }
}
