using System.Globalization;
using System.Text;
using ScadaStream.Formats.Time;

namespace ScadaStream.Formats.Tests.Time;

public sealed class StampTests
{
    [Theory]
    [InlineData("2016-02-29T06:10:00Z")]
    [InlineData("2016-02-29 06:10+01:00")]
    [InlineData("2016-02-29T06:10:59.123-0330")]
    [InlineData("2016-02-29 06:10:00 +02")]
    [InlineData("2016-02-29 06:10:00")]
    public void Iso_stamp_reads_as_the_runtime_reads_it(string text)
    {
        Assert.True(Stamp.TryParse(Encoding.UTF8.GetBytes(text), out var stamp));
        Assert.Null(stamp.Resolve(null, out var time));
        Assert.Equal(DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal), time);
    }

    [Theory]
    [InlineData("2017-02-29T06:10:00Z")]
    [InlineData("2017-01-01T06:10:00+15:00")]
    [InlineData("2017-01-01 06:10:00 PM")]
    [InlineData("2017-01-01 06:10:00 CET")]
    [InlineData("2017-01-01T06:10:0")]
    [InlineData("0001-01-01T00:00:00+01:00")]
    [InlineData("01/02/2017 06:10:00")]
    [InlineData("1503208800")]
    public void Anything_else_is_not_guessed_at(string text) => Assert.False(Stamp.TryParse(Encoding.UTF8.GetBytes(text), out _));
}
