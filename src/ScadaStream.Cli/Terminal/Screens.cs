using ScadaStream.Formats.Text;
using Spectre.Console;

namespace ScadaStream.Cli.Terminal;

/// <summary>Tables for standard output and progress for standard error, in a terminal or a pipe.</summary>
internal static class Screens
{
    private const int PipeWidth = 200;

    /// <summary>The first columns are names, set left; the rest are figures. Every cell is plain text, never markup.</summary>
    public static void Table(string[] headings, int names, IEnumerable<string[]> rows)
    {
        Table table = new Table().Border(TableBorder.Simple);
        table.AddColumns([.. headings.Select((heading, i) =>
            new TableColumn(new Text(heading)) { Alignment = i < names ? Justify.Left : Justify.Right })]);
        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(UserText.Printable(cell))));
        }

        On(Console.Out, Console.IsOutputRedirected).Write(table);
    }

    /// <summary>
    /// Runs the work under a bar, or in a pipe under a line for each quarter. The work reports steps done and steps in all.
    /// </summary>
    public static T Progress<T>(string title, Func<Action<int, int>, T> work)
    {
        if (Console.IsErrorRedirected)
        {
            return work((done, all) =>
            {
                if (4 * done / all > 4 * (done - 1) / all)
                {
                    Console.Error.WriteLine($"{title}: {done} of {all}");
                }
            });
        }

        return On(Console.Error, redirected: false).Progress().AutoClear(true).Start(context =>
        {
            ProgressTask bar = context.AddTask(Markup.Escape(title)).IsIndeterminate();
            return work((done, all) => bar.IsIndeterminate(false).MaxValue(all).Value(Math.Max(bar.Value, done)));
        });
    }

    private static IAnsiConsole On(TextWriter writer, bool redirected)
    {
        IAnsiConsole console =
            AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(writer), Ansi = redirected ? AnsiSupport.No : AnsiSupport.Detect });
        if (redirected)
        {
            console.Profile.Width = PipeWidth;
        }

        return console;
    }
}
