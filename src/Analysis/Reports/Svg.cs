using System.Xml.Linq;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>Builds the elements of a chart.</summary>
internal static class Svg
{
    public static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(name, attributes.Select(attribute => new XAttribute(attribute.Name, Rounded(attribute.Value))));

    /// <summary>Adds text or children to an element, and returns that element.</summary>
    public static XElement Containing(this XElement element, params object[] content)
    {
        element.Add(content);
        return element;
    }

    /// <summary>A tenth of a pixel is as fine as anyone can see, and keeps the page small.</summary>
    private static object Rounded(object value) => value is double pixels ? Math.Round(pixels, digits: 1) : value;
}
