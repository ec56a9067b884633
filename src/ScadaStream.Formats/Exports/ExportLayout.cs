using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Tags;
using ScadaStream.Formats.Text;
using ScadaStream.Formats.Time;

namespace ScadaStream.Formats.Exports;

/// <summary>The header-mapping stage: which column is what, whose rows they are, and on which clock.</summary>
internal sealed class ExportLayout
{
    public ExportLayout(ExportSource source, TableHead head, ExportOptions options, bool isWeather)
    {
        (Source, Head) = (source, head);
        TagMeaning[] meanings = [.. head.Headers.Select(options.Farm.Tags.Find)];
        TimeColumn = Column(meanings, KnownTags.Time);
        TurbineColumn = Column(meanings, KnownTags.Turbine);
        Mapping = SignalMapping.TryCreate(head.Headers, options.Farm.Tags.Find, out SignalMapping? mapping, out Rejection? rejection)
            ? mapping
            : throw new UnusableInputException($"{source.Name}:{head.Line}: {rejection.Message}");
        if (isWeather && !Mapping.Layout.Names.Any(MetMast.Measures))
        {
            throw new UnusableInputException($"{source.Name} has no air pressure, humidity or temperature, so it is of no use as --weather.");
        }

        IsMetMast = isWeather || (Mapping.Columns.All(column => !column.IsKnown || MetMast.Measures(column.Signal))
            && TurbineColumn < 0 && !head.Preamble.ContainsKey(KnownTags.Turbine));
        Turbine = TurbineColumn >= 0 ? null : IsMetMast ? "met mast" : NameTurbine(options);
        Zone = options.TimeZone ?? StatedZone(meanings[TimeColumn].Unit, options) ?? options.Farm.TimeZone;
        if (options.Turbine is not null && Turbine != options.Turbine && !IsMetMast)
        {
            options.Note($"{source.Name} names its own turbines, so --turbine does not apply to it.");
        }

        string[] absent = [.. ((string[])[Signals.WindSpeed, Signals.Power]).Where(signal => Mapping.Layout.IndexOf(signal) < 0)];
        if (absent.Length > 0 && !IsMetMast)
        {
            options.Note($"{source.Name} has no column known as {string.Join(" or ", absent)}; 'tags' in a farm file can name one.");
        }
    }

    public ExportSource Source { get; }

    public TableHead Head { get; }

    public SignalMapping Mapping { get; }

    public int TimeColumn { get; }

    /// <summary>−1 when the whole file is one <see cref="Turbine"/>.</summary>
    public int TurbineColumn { get; }

    public string? Turbine { get; }

    /// <summary>Null when nothing names one.</summary>
    public TimeZoneInfo? Zone { get; }

    public bool IsMetMast { get; }

    private int Column(TagMeaning[] meanings, string role)
    {
        int[] claims = [.. Enumerable.Range(0, meanings.Length).Where(i => meanings[i].Name == role)];
        int[] best = [.. claims.Where(i => claims.All(rival => meanings[rival].Origin <= meanings[i].Origin))];
        return best switch
        {
            [] => -1,
            [int only] => only,
            _ => throw new UnusableInputException(
                $"{Source.Name}:{Head.Line}: {UserText.Quote(Head.Headers[best[0]])} and {UserText.Quote(Head.Headers[best[1]])} "
                + $"could both be the {role}; choose under 'tags' in a farm file."),
        };
    }

    private string NameTurbine(ExportOptions options)
    {
        string? stated = Head.Preamble.GetValueOrDefault(KnownTags.Turbine) ?? options.Turbine;
        string turbine = stated ?? Path.GetFileNameWithoutExtension(Source.Name);
        string? bad = turbine.Contains('\uFFFD') ? "The turbine id is not UTF-8 text." : RecordLimits.CheckTurbine(turbine)?.Message;
        if (bad is not null)
        {
            throw new UnusableInputException($"{Source.Name}: {bad}");
        }

        if (stated is null)
        {
            options.Note($"{Source.Name} names no turbine, so its rows are taken as {UserText.Quote(turbine)}; --turbine changes that.");
        }

        return turbine;
    }

    /// <summary>The zone that the file states, as in "Time (UTC)" or in its preamble.</summary>
    private TimeZoneInfo? StatedZone(string? inHeader, ExportOptions options)
    {
        TimeZoneInfo? zone = inHeader is null ? null : TimeZones.Find(inHeader);
        if (zone is null && Head.Preamble.TryGetValue("timezone", out string? name))
        {
            zone = TimeZones.Find(name) ?? throw new UnusableInputException($"{Source.Name}: {TimeZones.Unknown(name)} with --time-zone.");
        }

        if (zone is not null && options.Farm.TimeZone is TimeZoneInfo farmZone && !farmZone.HasSameRules(zone))
        {
            options.Note($"{Source.Name} states the time zone {zone.Id}, which is used in place of the farm file's {farmZone.Id}.");
        }

        return zone;
    }
}
