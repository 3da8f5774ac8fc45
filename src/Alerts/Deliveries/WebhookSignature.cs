using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>Signs a request by the Standard Webhooks scheme, so that a subscriber can check who sent it.</summary>
internal static class WebhookSignature
{
    private const int IdBytes = 16;

    public static Header[] Headers(string alertId, byte[] body, byte[] key, DateTimeOffset now)
    {
        var id = MessageId(alertId);
        var timestamp = now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        byte[] signedContent = [.. Encoding.ASCII.GetBytes($"{id}.{timestamp}."), .. body];
        var signature = HMACSHA256.HashData(key, signedContent);
        return
        [
            new Header("webhook-id", id),
            new Header("webhook-timestamp", timestamp),
            new Header("webhook-signature", "v1," + Convert.ToBase64String(signature)),
        ];
    }

    /// <summary>An alert's id contains its symbol, which may not be fit for a header, so a hash stands in.</summary>
    private static string MessageId(string alertId)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(alertId));
        return "msg_" + Convert.ToHexStringLower(hash, 0, IdBytes);
    }
}
