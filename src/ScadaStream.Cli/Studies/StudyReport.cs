using System.Text;
using ScadaStream.Cli.Terminal;
using ScadaStream.ControlRoom.Pages;
using ScadaStream.Formats.Text;

namespace ScadaStream.Cli.Studies;

/// <summary>A study's page, and the tables that go beside it as CSV files.</summary>
internal sealed class StudyReport
{
    private readonly List<StudyTable> _tables = [];
    private readonly IReadOnlyList<string> _skipped;
    private readonly List<(StudyTable Table, int Names)> _headlines = [];

    /// <param name="skipped">A sentence for each turbine or segment that was left out.</param>
    public StudyReport(string title, string introduction, IReadOnlyList<string> skipped)
    {
        (Page, _skipped) = (new StandalonePage(title).Paragraph(introduction), skipped);
        if (skipped.Count > 0)
        {
            Page.Heading("Skipped").Table(["Reason"], skipped.Select(sentence => (string[])[sentence]));
        }
    }

    public StandalonePage Page { get; }

    /// <summary>A table that is too long for the page.</summary>
    public StudyTable File(string name, string[] columns, IEnumerable<object?[]> rows)
    {
        _tables.Add(new(name, columns, [.. rows]));
        return _tables[^1];
    }

    /// <param name="printedNames">When given, the table also goes to standard output, with this many columns set left.</param>
    public void Table(string name, string[] columns, IEnumerable<object?[]> rows, int? printedNames = null)
    {
        StudyTable table = File(name, columns, rows);
        Page.Table(columns, table.Shown());
        if (printedNames is int names)
        {
            _headlines.Add((table, names));
        }
    }

    /// <summary>Every file's name opens with the study's, so that all three studies can share a folder.</summary>
    public void Publish(string folder, string study)
    {
        foreach (string sentence in _skipped)
        {
            Console.Error.WriteLine($"Skipped: {UserText.Printable(sentence)}");
        }

        Directory.CreateDirectory(folder);
        foreach (StudyTable table in _tables)
        {
            // The byte order mark makes a spreadsheet read χ and ° as UTF-8.
            using StreamWriter csv = new(Path.Combine(folder, $"{study}-{table.Name}.csv"), append: false, Encoding.UTF8);
            table.WriteCsv(csv);
        }

        string page = Path.Combine(folder, $"{study}.html");
        Page.Save(page);
        _headlines.ForEach(headline => Screens.Table(headline.Table.Columns, headline.Names, headline.Table.Shown()));
        Console.WriteLine($"Wrote {page} and {_tables.Count} CSV tables beside it.");
    }
}
