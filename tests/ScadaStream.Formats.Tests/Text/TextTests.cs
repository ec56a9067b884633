using System.Globalization;
using System.Text;
using ScadaStream.Core;
using ScadaStream.Formats.Text;

namespace ScadaStream.Formats.Tests.Text;

public sealed class TextTests
{
    [Fact]
    public void Decimals_of_any_length_read_exactly_as_the_runtime_reads_them()
    {
        var random = new SeededRandom(1);
        for (var i = 0; i < 50_000; i++)
        {
            var digits = string.Concat(Enumerable.Range(0, 1 + random.Next(22)).Select(_ => random.Next(10)));
            var text = (i % 2 == 0 ? "-" : "") + (i % 5 == 0 ? digits : digits.Insert(random.Next(digits.Length + 1), "."));

            Assert.True(NumberText.TryParse(Encoding.UTF8.GetBytes(text), out var value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    [Theory]
    [InlineData("1,5")]
    [InlineData("1.2.3")]
    [InlineData("1 20")]
    [InlineData(".")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    public void Other_text_is_not_a_number(string text) => Assert.False(NumberText.TryParse(Encoding.UTF8.GetBytes(text), out _));

    [Fact]
    public void Lines_are_the_same_wherever_the_buffer_ends()
    {
        var random = new SeededRandom(2);
        var lines = Enumerable.Range(0, 100_000).Select(i => new string('x', i % 9_999 == 0 ? 40_000 : 1 + random.Next(4))).ToList();
        string[] ends = ["\n", "\r", "\r\n"];
        var text = string.Concat(lines.Select(line => line + ends[random.Next(3)]));
        using var reader = new LineReader(new MemoryStream(Encoding.UTF8.GetBytes(text)));
        List<string> read = [];

        while (reader.MoveNext())
        {
            read.Add(Encoding.UTF8.GetString(reader.Current));
        }

        Assert.Equal(lines, read);
    }

    [Fact]
    public void Quoted_input_cannot_steer_a_terminal() => Assert.Equal("'\uFFFD[2Ja\uFFFDb'", UserText.Quote("\e[2Ja\nb"));
}
