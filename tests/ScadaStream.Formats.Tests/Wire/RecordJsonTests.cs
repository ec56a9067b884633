using System.Buffers;
using System.Text;
using ScadaStream.Core;
using ScadaStream.Core.Records;
using ScadaStream.Formats.Farm;
using ScadaStream.Formats.Wire;

namespace ScadaStream.Formats.Tests.Wire;

public sealed class RecordJsonTests
{
    private const string Example = """{"turbine":"T07","time":"2017-08-20T06:00:00Z","signals":{"wind_speed":9.1,"power":null}}""";
    private static readonly DateTimeOffset Six = new(2017, 8, 20, 6, 0, 0, TimeSpan.Zero);

    private RecordParser _parser = new(FarmFile.Default);

    [Fact]
    public void Record_is_written_in_the_published_form() =>
        Assert.Equal(Example[..^1] + ",\"canonical\":true}", Write(new("T07", Six, new(["wind_speed", "power"]), [9.1, double.NaN])));

    [Fact]
    public void Any_double_name_and_time_survives_the_round_trip()
    {
        var random = new SeededRandom(1);
        var layout = new SignalLayout(["power", "Hub \"A\" (°C)", "风速 \\ <b>"]);
        for (var i = 0; i < 5_000; i++)
        {
            double[] values = [BitConverter.UInt64BitsToDouble(random.NextBits()), random.NextNormal(), Math.Round(random.NextNormal(), 3)];
            var sent = new ScadaRecord("Éole \"1\"", Six.AddTicks(i * 12_345L), layout, values);

            var read = Parse(Write(sent));

            Assert.Equal((sent.Turbine, sent.Time), (read.Turbine, read.Time));
            Assert.Equal<string>(layout.Names, read.Layout.Names);
            Assert.Equal(values, read.Values.ToArray());
        }
    }

    [Fact]
    public void Vendor_tags_units_and_numbers_in_strings_are_translated()
    {
        var record = Parse("""
            {"signals":{"Ws_avg":"9.5","Power (MW)":1.5,"Gear_Oil_Temp_Avg":"NaN","Q_avg":3,"mode":"run"},
             "site":{"a":[1]},"Time":"2017-08-20T08:00:00+02:00","turbine":7}
            """);

        Assert.Equal(("7", Six), (record.Turbine, record.Time));
        Assert.Equal<string>(["wind_speed", "power", "gearbox_oil_temperature", "Q_avg", "mode"], record.Layout.Names);
        Assert.Equal([9.5, 1500, double.NaN, 3, double.NaN], record.Values.ToArray());
    }

    [Fact]
    public void Published_record_is_not_converted_a_second_time()
    {
        _parser = new(FarmFile.Parse("version: 1\ntags: {power: {signal: power, unit: W}}", "farm"));

        var fromGateway = Parse(Message("\"power\":2000"));

        Assert.Equal(2, fromGateway["power"]);
        Assert.Equal(2, Parse(Write(fromGateway))["power"]);
        Assert.Equal(2, Parse(Message("\"Power (kW)\":2"))["power"]);
    }

    [Theory]
    [InlineData("""{"Turbine_ID":"T07","Timestamp":1503208800,"signals":{"WTUR_W":"1204,5"}}""")]
    [InlineData("""{"asset_id":" T07 ","time":1503208800000,"Active Power (kW)":"1,204.5","site":{"power":1}}""")]
    [InlineData("""{"turbine":"T07","timestamp":0,"TIME":"20.08.2017 06:00","signals":{"POWER":1204.5}}""")]
    [InlineData("""{"turbine":"T07","time":"Sun, 20 Aug 2017 08:00:00 GMT+2","signals":{"power_w":1204500}}""")]
    [InlineData("""{"turbine":"T07","time":"2017-08-20T06:00Z","a":"\"NaN","signals":{"wind_speed":NaN,"power":1204.5,}}""")]
    public void Message_may_be_spelt_as_a_file_may(string json)
    {
        var record = Parse(json);

        Assert.Equal(("T07", Six, 1204.5), (record.Turbine, record.Time, record["power"]));
    }

    [Fact]
    public void Farm_file_settles_what_a_message_leaves_open_for_each_turbine()
    {
        _parser = new(FarmFile.Parse(
            "version: 1\ndate_order: month_first\ndecimal_mark: comma\n"
            + "turbines: {T07: {time_zone: UTC+2, tags: {P: {signal: power, unit: MW}}}}",
            "farm"));
        var json = Message("\"P\":\"1,250\"").Replace("2017-08-20T06:00:00Z", "08/09/2017 08:00");

        var (own, other) = (Parse(json), Parse(json.Replace("T07", "T08")));

        Assert.Equal((Six.AddDays(-11), 1250), (own.Time, own["power"]));
        Assert.Equal((Six.AddDays(-11).AddHours(2), double.NaN), (other.Time, other["power"]));
    }

    [Fact]
    public void Stamp_without_an_offset_is_in_the_farms_zone_unless_it_occurs_twice()
    {
        _parser = new(FarmFile.Parse("version: 1\ntime_zone: Europe/Paris", "farm"));

        Assert.Equal(Six, Parse(Example.Replace("06:00:00Z", "08:00:00")).Time);
        Assert.Contains("occurs twice", Reject(Example.Replace("08-20T06:00:00Z", "10-29T02:10:00")).Message);
    }

    [Fact]
    public void Messages_share_a_layout_until_a_flood_of_names_empties_the_cache()
    {
        var layout = Parse(Example).Layout;
        Parse(Message("\"other\":1"));
        Assert.Same(layout, Parse(Example).Layout);

        for (var i = 0; i < 5_000; i++)
        {
            Parse(Message($"\"invented_{i}\":1"));
        }

        Assert.NotSame(layout, Parse(Example).Layout);
    }

    [Theory]
    [InlineData(Example, "", "Malformed", "not a JSON object")]
    [InlineData("}}", "}}{}", "Malformed", "not JSON")]
    [InlineData("}}", "}", "Malformed", "not JSON")]
    [InlineData("signals", "values", "Malformed", "no 'signals'")]
    [InlineData("\"time\"", "\"turbine\"", "Malformed", "'turbine' twice")]
    [InlineData("\"power\"", "\"Ws_avg\":1,\"Amb_WindSpeed_Avg\":1,\"wind_speed\"", "Malformed", "same signal")]
    [InlineData("T07", "\\ud800", "Malformed", "not UTF-8")]
    [InlineData("T07", " ", "BadTurbine", "empty")]
    [InlineData("\"T07\"", "null", "BadTurbine", "must be a string")]
    [InlineData("2017-08-20T", "02/08/2017 ", "BadTime", "'date_order'")]
    [InlineData("T06:00:00Z", "", "BadTime", "not a date and time")]
    [InlineData("9.1", "\"1,204\"", "BadValue", "thousands")]
    [InlineData("9.1", "1e999", "BadValue", "1e999")]
    [InlineData("9.1", "{\"avg\":9}", "BadValue", "'wind_speed'")]
    [InlineData("wind_speed", "Wind speed (knots)", "BadValue", "'knots'")]
    public void Bad_message_is_rejected_with_its_cause(string part, string replacement, string reason, string cause)
    {
        var rejection = Reject(Example.Replace(part, replacement));

        Assert.Equal(reason, rejection.Reason.ToString());
        Assert.Contains(cause, rejection.Message);
    }

    [Fact]
    public void Limits_hold_to_the_last_byte_name_and_signal()
    {
        static string Many(int count) => Message(string.Join(',', Enumerable.Range(0, count).Select(i => $"\"s{i}\":1")));
        static string Long(int length) => Message($"\"{new string('s', length)}\":1");
        string[] most = [Many(RecordLimits.MaxSignals), Long(RecordLimits.MaxNameLength), Example.PadRight(RecordLimits.MaxMessageBytes)];
        string[] over = [Many(RecordLimits.MaxSignals + 1), Long(RecordLimits.MaxNameLength + 1), most[2] + " "];

        Assert.All(most, json => Assert.Equal("T07", Parse(json).Turbine));
        Assert.All(over, json => Assert.Equal(RejectReason.TooLarge, Reject(json).Reason));
    }

    [Fact]
    public void Damaged_bytes_never_throw_or_disturb_the_next_message()
    {
        var random = new SeededRandom(2);
        for (var i = 0; i < 5_000; i++)
        {
            var bytes = Encoding.UTF8.GetBytes(Example);
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            var length = i % 9 == 0 ? random.Next(bytes.Length) : bytes.Length;

            var parsed = _parser.TryParse(bytes.AsSpan(0, length), out var record, out var why);

            Assert.Equal((parsed, !parsed), (record is not null, why is not null));
            Assert.Equal(9.1, Parse(Example)["wind_speed"]);
        }
    }

    private static string Message(string signals) => Example.Replace("\"wind_speed\":9.1,\"power\":null", signals);

    private static string Write(ScadaRecord record)
    {
        var output = new ArrayBufferWriter<byte>();
        RecordWriter.Write(record, output);
        return Encoding.UTF8.GetString(output.WrittenSpan);
    }

    private ScadaRecord Parse(string json)
    {
        Assert.True(_parser.TryParse(Encoding.UTF8.GetBytes(json), out var record, out var rejection), rejection?.Message);
        return record;
    }

    private Rejection Reject(string json)
    {
        Assert.False(_parser.TryParse(Encoding.UTF8.GetBytes(json), out _, out var rejection));
        return rejection;
    }
}
