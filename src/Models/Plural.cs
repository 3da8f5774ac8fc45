using System.Globalization;

namespace RegimeMonitor.Models;

/// <summary>Makes the words of a message agree with a count.</summary>
internal static class Plural
{
    /// <summary>A count with its noun, such as "1 row" or "2 rows". The noun's plural must end in an added s.</summary>
    public static string Of(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string IsOrAre(long count) => count == 1 ? "is" : "are";
}
