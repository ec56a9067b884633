using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ScadaStream.ControlRoom.Pages;

/// <summary>One HTML file that needs no network, light and dark. Every string given to it is shown as text.</summary>
internal sealed class StandalonePage(string title)
{
    private readonly StringBuilder _body = new();
    private readonly List<string> _assets = ["theme.css", "plotly.js", "plot.js", "figures.js"];

    /// <param name="level">2 for a section, 3 for a part of one.</param>
    public StandalonePage Heading(string text, int level = 2)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(level, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(level, 4);
        return Add($"<h{level}>{Escape(text)}</h{level}>");
    }

    public StandalonePage Paragraph(string text) => Add($"<p>{Escape(text)}</p>");

    /// <summary>A column whose cells are all numbers, with or without a unit, is aligned right.</summary>
    public StandalonePage Table(IReadOnlyList<string> columns, IEnumerable<IReadOnlyList<string>> rows)
    {
        IReadOnlyList<string>[] all = [.. rows];
        if (all.FirstOrDefault(row => row.Count != columns.Count) is { } odd)
        {
            throw new ArgumentException($"A row has {odd.Count} cells for {columns.Count} columns.", nameof(rows));
        }

        string[] classes = [.. columns.Select((_, column) => all.All(row => IsFigure(row[column])) ? " class=\"number\"" : "")];
        string Row(IReadOnlyList<string> cells, string tag) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{classes[column]}>{Escape(cell)}</{tag}>"))}</tr>";

        string body = string.Join('\n', all.Select(row => Row(row, "td")));
        string head = Row(columns, "th");
        return Add($"<div class=\"card scroll\" tabindex=\"0\"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>");
    }

    /// <summary>
    /// A Plotly figure of <c>scatter</c>, <c>bar</c> or <c>pie</c> traces. A colour may name one of the theme's, such as
    /// <c>var(--measured)</c>, <c>var(--band)</c> or <c>var(--series-1)</c>. Strings are shown as text, except for a
    /// <c>hovertemplate</c>: that is markup, so put a user's words in <c>name</c> or <c>text</c> and refer to them.
    /// </summary>
    public StandalonePage Figure(string caption, JsonArray traces, JsonObject layout)
    {
        JsonObject figure = new() { ["traces"] = AsLabels(traces), ["layout"] = AsLabels(layout) };
        return Add($"<figure class=\"card\"><figcaption>{Escape(caption)}</figcaption><div class=\"chart\"></div>"
            + $"<script type=\"application/json\" class=\"figure\">{figure.ToJsonString()}</script></figure>");
    }

    /// <summary>A place for a script to draw in, with the data that it needs.</summary>
    public StandalonePage Stage(string id, JsonNode? data = null) => Add($"<div id=\"{Escape(id)}\"></div>"
        + (data is null ? "" : $"<script type=\"application/json\" id=\"{Escape(id)}-data\">{data.ToJsonString()}</script>"));

    /// <summary>Adds scripts and style sheets from the <see cref="Asset"/>s. Scripts run in order, after the page is built.</summary>
    public StandalonePage Use(params IEnumerable<string> assets)
    {
        _assets.AddRange(assets);
        return this;
    }

    public override string ToString()
    {
        string[] scripts = Assets(".js");
        string allowed = string.Join(' ', scripts.Select(script => $"'sha256-{Hash(script)}'"));
        string policy = $"default-src 'none'; script-src {allowed}; style-src 'unsafe-inline'; img-src data: blob:";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{Escape(title)} · ScadaStream</title>
            <style>{string.Concat(Assets(".css"))}</style>
            </head>
            <body>
            <header class="bar"><span class="brand">ScadaStream</span><button id="theme" class="push" type="button">Theme</button></header>
            <main class="document">
            <h1>{Escape(title)}</h1>
            {_body}</main>
            {string.Concat(scripts.Select(script => $"<script>{script}</script>\n"))}</body>
            </html>

            """;
    }

    public void Save(string path) => File.WriteAllText(path, ToString());

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Hash(string script) => Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));

    private static bool IsFigure(string cell) =>
        cell.TrimStart('-', '−', '–', '+', '±', '<', '>', ' ') is [] or [>= '0' and <= '9', ..] && cell.Length < 24;

    // Plotly reads tags and entities in any label. The default JSON encoder then keeps '<' from ending the script element.
    private static JsonNode? AsLabels(JsonNode? node) => node switch
    {
        JsonObject fields => new JsonObject(fields.Select(field =>
            KeyValuePair.Create(field.Key, field.Key == "hovertemplate" ? field.Value?.DeepClone() : AsLabels(field.Value)))),
        JsonArray items => new JsonArray([.. items.Select(AsLabels)]),
        JsonValue value when value.TryGetValue(out string? text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;"),
        JsonValue value when value.TryGetValue(out double number) && !double.IsFinite(number) => null,

        // A value may wrap a whole array or object, whose strings are labels too.
        JsonValue value when value.GetValueKind() is JsonValueKind.Array or JsonValueKind.Object =>
            AsLabels(JsonNode.Parse(value.ToJsonString())),
        _ => node?.DeepClone(),
    };

    private string[] Assets(string ending) => [.. _assets.Where(name => Path.GetExtension(name) == ending).Select(Asset.Text)];

    private StandalonePage Add(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
