using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>What a subscriber receives.</summary>
internal static class Payloads
{
    private const int DigestLines = 10;
    private const int DigestSymbols = 20;

    /// <summary>The headers of the Standard Webhooks scheme. The id is a hash, since a symbol need not be fit for a header.</summary>
    public static IEnumerable<(string Name, string Value)> Signature(
        string alertId,
        byte[] body,
        byte[] key,
        DateTimeOffset now
    )
    {
        var id = "msg_" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(alertId)), 0, 16);
        var timestamp = now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        var signature = HMACSHA256.HashData(key, (byte[])[.. Encoding.ASCII.GetBytes($"{id}.{timestamp}."), .. body]);
        return
        [
            ("webhook-id", id),
            ("webhook-timestamp", timestamp),
            ("webhook-signature", "v1," + Convert.ToBase64String(signature)),
        ];
    }

    /// <summary>One message: a line for each alert, or a digest if they are many.</summary>
    public static byte[] Slack(IReadOnlyList<Alert> alerts)
    {
        var text = string.Join('\n', alerts.Count <= DigestLines ? alerts.Select(Line) : Digest(alerts));

        // With these three escaped and formatting off, a symbol can neither mention, link nor format.
        var escaped = text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal);
        return JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                text = escaped,
                mrkdwn = false,
                unfurl_links = false,
                unfurl_media = false,
            }
        );
    }

    private static string Line(Alert alert) =>
        $"[{alert.Severity}] {alert.Message} ({alert.Time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)} UTC)";

    private static IEnumerable<string> Digest(IReadOnlyList<Alert> alerts)
    {
        var ranked = AlertKind
            .Severities.SelectMany(severity => alerts.Where(alert => alert.Severity == severity))
            .ToList();
        var others = ranked.Skip(DigestLines).Select(alert => alert.Symbol).Distinct().ToList();
        return
        [
            $"{alerts.Count} alerts: {string.Join(", ", ranked.CountBy(alert => alert.Kind).Select(kind => $"{kind.Value} {kind.Key}"))}",
            .. alerts.Intersect(ranked.Take(DigestLines)).Select(Line),
            $"The rest are for {string.Join(", ", others.Take(DigestSymbols))}{(others.Count > DigestSymbols ? $" and {others.Count - DigestSymbols} more" : "")}",
        ];
    }
}
