using System.Text;
using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Tags;
using ScadaStream.Formats.Text;
using ScadaStream.Formats.Time;

namespace ScadaStream.Formats.Exports;

/// <summary>Reads a logbook of failures: a turbine, a component, a time and, if wanted, remarks.</summary>
internal static class FailureLog
{
    /// <summary>The entries of all the files in time order, each once. A logbook is short, so one bad row stops the reading.</summary>
    /// <exception cref="UnusableInputException">A file is no logbook, or a row cannot be read.</exception>
    public static IReadOnlyList<LoggedFailure> Read(IEnumerable<string> paths, ExportOptions options) =>
    [
        .. paths.SelectMany(ExportSource.At).SelectMany(source => Read(source, options)).Distinct()
            .OrderBy(failure => failure.Time).ThenBy(failure => failure.Turbine, StringComparer.Ordinal),
    ];

    private static List<LoggedFailure> Read(ExportSource source, ExportOptions options)
    {
        using LineReader lines = source.OpenLines();
        while (lines.MoveNext())
        {
            foreach (byte delimiter in ",;\t"u8)
            {
                string[] names = [.. TableHead.Split(lines.Current, delimiter).Select(cell => KnownTags.Key(options.Farm.Tags.Find(cell).Name))];
                int[] columns = [.. ((string[])[KnownTags.Turbine, "component", KnownTags.Time, "remarks"]).Select(name => Array.IndexOf(names, name))];
                if (columns is [>= 0, >= 0, >= 0, _])
                {
                    List<LoggedFailure> failures = [];
                    while (lines.MoveNext())
                    {
                        string[] cells = TableHead.Split(lines.Current, delimiter);
                        if (cells.Length == 0 || cells.Any(cell => cell != ""))
                        {
                            failures.Add(cells.Length == names.Length && Stamp.TryParse(Encoding.UTF8.GetBytes(cells[columns[2]]), out Stamp stamp)
                                && stamp.Resolve(options.TimeZone ?? options.Farm.TimeZone, out DateTimeOffset time) is null
                                ? new(cells[columns[0]], cells[columns[1]], time, cells.ElementAtOrDefault(columns[3]) ?? "")
                                : throw new UnusableInputException($"{source.Name}:{lines.Number} needs a cell for each column, and an ISO time."));
                        }
                    }

                    return failures;
                }
            }
        }

        throw new UnusableInputException($"{source.Name} is not a logbook, which has the columns turbine, component and time.");
    }
}
