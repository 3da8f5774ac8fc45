using System.Globalization;

namespace RegimeMonitor.Analysis;

internal static class Plural
{
    /// <summary>A count with its noun, such as "1 row" or "2 rows". The noun's plural must end in an added s.</summary>
    public static string Of(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count} {noun}{(count == 1 ? "" : "s")}");
}
