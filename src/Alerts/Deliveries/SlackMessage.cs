using System.Globalization;
using System.Text.Json;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>Writes alerts as one Slack message: a line for each, or a digest if they are many.</summary>
internal static class SlackMessage
{
    private const int MostLines = 10;
    private const int MostOtherSymbols = 20;

    /// <summary>The JSON body of the request.</summary>
    public static byte[] Of(IReadOnlyList<Alert> alerts)
    {
        var lines = alerts.Count <= MostLines ? alerts.Select(Line) : Digest(alerts);

        // With the text escaped and formatting off, a symbol can neither mention, link nor format.
        var message = new
        {
            text = Escape(string.Join('\n', lines)),
            mrkdwn = false,
            unfurl_links = false,
            unfurl_media = false,
        };
        return JsonSerializer.SerializeToUtf8Bytes(message);
    }

    /// <summary>Escapes the three characters that Slack treats as markup.</summary>
    private static string Escape(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal);

    private static string Line(Alert alert)
    {
        var time = alert.Time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
        return $"[{alert.Severity}] {alert.Message} ({time} UTC)";
    }

    /// <summary>A count of each kind, the gravest alerts in the order they came, and the symbols of the rest.</summary>
    private static IEnumerable<string> Digest(IReadOnlyList<Alert> alerts)
    {
        var gravestFirst = AlertKind
            .Severities.SelectMany(severity => alerts.Where(alert => alert.Severity == severity))
            .ToList();

        var kinds = gravestFirst.CountBy(alert => alert.Kind).Select(kind => $"{kind.Value} {kind.Key}");
        var heading = $"{alerts.Count} alerts: {string.Join(", ", kinds)}";
        var shown = alerts.Intersect(gravestFirst.Take(MostLines));
        var rest = gravestFirst.Skip(MostLines);
        return [heading, .. shown.Select(Line), $"The rest are for {SymbolsOf(rest)}"];
    }

    private static string SymbolsOf(IEnumerable<Alert> alerts)
    {
        var symbols = alerts.Select(alert => alert.Symbol).Distinct().ToList();
        var named = string.Join(", ", symbols.Take(MostOtherSymbols));
        var unnamed = symbols.Count - MostOtherSymbols;
        return unnamed > 0 ? $"{named} and {unnamed} more" : named;
    }
}
