using System.Reflection;
using System.Xml;
using System.Xml.Linq;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>
/// An HTML page with no script and no link, so that it can be filed. It is built as a tree of elements, so text from a
/// user's file cannot become markup.
/// </summary>
internal static class Page
{
    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1c2330; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
        h1, h2, li, p, footer { overflow-wrap: anywhere }
        h2 { margin-top: 2.5rem; border-bottom: 1px solid #d5d9e0 }
        figure { margin: 1.5rem 0; break-inside: avoid; overflow-x: auto }
        figcaption { font-weight: 600; margin-bottom: .4rem }
        table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
        th, td { text-align: right; padding: .25rem .6rem; border-bottom: 1px solid #e6e9ee; overflow-wrap: normal }
        th:first-child, td:first-child { text-align: left }
        svg { width: 100%; min-width: 36rem; font-size: 12px }
        footer { margin-top: 3rem; color: #5b6575; font-size: 13px }
        """;

    private static string? Release =>
        typeof(Page).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;

    public static string Of(string title, IEnumerable<XElement> content)
    {
        var footer = Text("footer", $"Made by Regime Monitor {Release}. Times are in UTC.");
        var body = new XElement("body", Text("h1", title), content, footer);
        var html = new XElement("html", new XAttribute("lang", "en"), Head(title), body);
        return $"<!DOCTYPE html>\n{html}\n";
    }

    /// <summary>An element that holds this text, less any characters that XML does not allow.</summary>
    public static XElement Text(string name, string text)
    {
        var allowed = text.Where(character => XmlConvert.IsXmlChar(character) || char.IsSurrogate(character));
        return new XElement(name, string.Concat(allowed));
    }

    public static XElement List(IEnumerable<string> items)
    {
        // An element with no content would be written as <ul />, which HTML leaves open. The empty text prevents that.
        return new XElement("ul", "", items.Select(item => Text("li", item)));
    }

    public static XElement Figure(string caption, XElement content) =>
        new("figure", Text("figcaption", caption), content);

    public static XElement Table(TextTable table)
    {
        var header = Row("th", table.Header);
        var rows = table.Rows.Select(row => Row("td", row));
        return Figure(table.Title, new XElement("table", header, rows));
    }

    private static XElement Row(string cellName, string[] cells) =>
        new("tr", cells.Select(cell => Text(cellName, cell)));

    private static XElement Head(string title) =>
        new(
            "head",
            new XElement("meta", new XAttribute("charset", "utf-8")),
            new XElement("meta", new XAttribute("name", "viewport"), new XAttribute("content", "width=device-width")),
            Text("title", title),
            new XElement("style", Style)
        );
}
