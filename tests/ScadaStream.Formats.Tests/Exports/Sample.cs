using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;
using System.Text.Json;

namespace ScadaStream.Formats.Tests.Exports;

/// <summary>Two turbines across one midnight, as a table that can be saved in many ways. The first row is the header.</summary>
internal sealed record Sample(string[][] Rows)
{
    public static readonly DateTime Start = new(2020, 5, 1, 23, 0, 0, DateTimeKind.Utc);

    /// <summary>Turbine, time, wind speed, power and ambient temperature.</summary>
    public static readonly string[] Layouts =
    [
        "turbine,time,wind_speed,power,ambient_temperature",
        "Turbine_ID,Timestamp,Amb_WindSpeed_Avg,Grd_Prod_Pwr_Avg,Amb_Temp_Avg",
        "Wind_turbine_name,Date_time,Ws_avg,P_avg,Ot_avg",
        "Turbine name,Date and time,Wind speed (m/s),Power (kW),Nacelle ambient temperature (°C)",
        "asset_id,time,WMET_HorWdSpd,WTUR_W,WMET_EnvTmp",
        "WTG,Date/Time,Avg. wind speed m/s,Active Power (kW),Outdoor temp [°C]",
    ];

    public static IEnumerable<(string Turbine, DateTime Time, double Wind, double Power, double Air)> Truth =>
        Enumerable.Range(0, 24)
            .Select(i => ($"É{i % 2}", Start.AddMinutes(10 * (i / 2)), 5 + (i / 4.0), 1000.5 + i, i == 3 ? double.NaN : -i));

    public static Sample Of(string layout) => new(
    [
        layout.Split(','),
        .. Truth.Select(row =>
            (string[])[row.Turbine, $"{row.Time:s}Z", $"{row.Wind}", $"{row.Power}", double.IsNaN(row.Air) ? "" : $"{row.Air + 0}"]),
    ]);

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Bytes)[] members)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in members)
            {
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = Start;
                using var member = entry.Open();
                member.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public Sample Each(Func<string[], IEnumerable<string>> header, Func<string[], IEnumerable<string>> row) =>
        new([[.. header(Rows[0])], .. Rows[1..].Select(cells => row(cells).ToArray())]);

    public Sample Body(Func<string[][], IEnumerable<string[]>> change) => new([Rows[0], .. change(Rows[1..])]);

    public Sample Times(Func<DateTime, string> spell) => Each(header => header, row => [row[0], spell(TimeOf(row)), .. row[2..]]);

    public Sample Times(string format) => Times(time => time.ToString(format, CultureInfo.InvariantCulture));

    public Sample Values(Func<string, string> spell) => Each(header => header, row => [.. row[..2], .. row[2..].Select(spell)]);

    public string Text(string delimiter = ",", string end = "\n") => string.Concat(Rows.Select(row => string.Join(delimiter, row) + end));

    public byte[] Csv(string delimiter = ",", string end = "\n") => Utf8(Text(delimiter, end));

    public byte[] JsonLines(bool flat) => Utf8(string.Concat(Rows[1..].Select(row =>
    {
        var pairs = Rows[0].Zip(row, (key, value) => $"{JsonSerializer.Serialize(key)}:{JsonSerializer.Serialize(value)}").ToArray();
        return flat ? $"{{{string.Join(',', pairs)}}}\n" : $"{{{pairs[0]},{pairs[1]},\"signals\":{{{string.Join(',', pairs[2..])}}}}}\n";
    })));

    /// <summary>The least of ECMA-376 that makes a workbook, with the times as serials in a date format.</summary>
    public byte[] Xlsx()
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text) => text == "" ? "<c/>"
            : text is ['2', .., 'Z'] ? $"<c s=\"1\"><v>{TimeOf(["", text]).ToOADate()}</v></c>"
            : double.TryParse(text, out _) ? $"<c><v>{text}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";
        var rows = string.Concat(Rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"));
        return Zip(
            ("xl/workbook.xml",
                Utf8($"<workbook {Main} xmlns:r=\"{Office}\"><sheets>"
                    + "<sheet name=\"Data\" sheetId=\"1\" r:id=\"r1\"/></sheets></workbook>")),
            ("xl/_rels/workbook.xml.rels", Utf8("<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                + $"<Relationship Id=\"r1\" Type=\"{Office}/worksheet\" Target=\"worksheets/sheet1.xml\"/>"
                + $"<Relationship Id=\"r2\" Type=\"{Office}/styles\" Target=\"styles.xml\"/></Relationships>")),
            ("xl/styles.xml",
                Utf8($"<styleSheet {Main}><cellXfs><xf numFmtId=\"0\"/>"
                    + "<xf numFmtId=\"22\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>")),
            ("xl/worksheets/sheet1.xml", Utf8($"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>")));
    }

    public static DateTime TimeOf(string[] row) => DateTimeOffset.Parse(row[1], CultureInfo.InvariantCulture).UtcDateTime;
}
