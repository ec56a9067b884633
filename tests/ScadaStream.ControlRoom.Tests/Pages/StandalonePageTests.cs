using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ScadaStream.ControlRoom.Pages;

namespace ScadaStream.ControlRoom.Tests.Pages;

public sealed partial class StandalonePageTests
{
    private const string Markup = "</script><blink>R&D</blink>";

    [Fact]
    public void Markup_in_any_text_stays_text()
    {
        var html = new StandalonePage(Markup).Heading(Markup).Paragraph(Markup).Table([Markup], [[Markup]])
            .Figure(Markup, [new JsonObject { ["name"] = Markup }], new() { ["title"] = new JsonObject { ["text"] = Markup } }).ToString();

        Assert.DoesNotContain("<blink>", html);
        Assert.Equal(7, html.Split("&lt;/script&gt;&lt;blink&gt;R&amp;D&lt;/blink&gt;").Length - 1);
    }

    [Fact]
    public void Labels_are_escaped_for_plotly_and_hover_templates_are_not()
    {
        JsonObject trace = new() { ["x"] = JsonValue.Create(new[] { "<b>" }), ["name"] = "a&b", ["hovertemplate"] = "%{y}<extra></extra>" };

        var shown = FirstTrace(new StandalonePage("t").Figure("c", [trace], []));

        Assert.Equal(["&lt;b&gt;", "a&amp;b", "%{y}<extra></extra>"],
            new[] { shown["x"]![0], shown["name"], shown["hovertemplate"] }.Select(n => (string?)n));
    }

    [Fact]
    public void A_value_that_is_not_a_number_becomes_a_gap() =>
        Assert.Equal(
            "[1.5,null]",
            FirstTrace(new StandalonePage("t").Figure("c", [new JsonObject { ["y"] = new JsonArray(1.5, double.NaN) }], []))
                ["y"]!.ToJsonString());

    [Fact]
    public void The_page_carries_its_chart_library_and_may_load_nothing()
    {
        var html = new StandalonePage("t").ToString();

        Assert.Contains("plotly.js (basic", html);
        Assert.Contains("default-src 'none'", html);
    }

    [Fact]
    public void A_row_that_does_not_fit_its_columns_is_refused() =>
        Assert.Throws<ArgumentException>(() => new StandalonePage("t").Table(["a", "b"], [["1"]]));

    private static JsonNode FirstTrace(StandalonePage page) =>
        JsonNode.Parse(FigureJson().Match(page.ToString()).Groups[1].Value)!["traces"]![0]!;

    [GeneratedRegex("class=\"figure\">(.*?)</script>")]
    private static partial Regex FigureJson();
}
