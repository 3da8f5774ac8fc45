using System.Text.RegularExpressions;
using RegimeMonitor.Alerts.Deliveries;
using RegimeMonitor.Streaming.Messages;
using static RegimeMonitor.Host.Settings.ValueSyntax;

namespace RegimeMonitor.Host.Settings;

/// <summary>Reads <c>subscriptions</c>. No error quotes an address or a secret.</summary>
internal static partial class SubscriptionSettings
{
    private const string SecretPrefix = "whsec_";
    private const int ShortestKey = 24;

    /// <summary>A secret that is left in the environment does not keep a subscription that was taken out of the file.</summary>
    public static List<Subscription> Read(SettingsSection root) =>
        root.Objects("subscriptions")
            .FindAll(entry => entry.IsInFile || entry.Text("url") is not null)
            .ConvertAll(entry =>
            {
                // A list's keys are numbers, and a position must not name the consumer group that remembers what was delivered.
                if (!SubscriptionName().IsMatch(entry.Name))
                {
                    throw root.Error(
                        "subscriptions",
                        """must be an object such as {"desk": {"url": …}}, whose names are letters, digits and dashes, and begin with a letter"""
                    );
                }

                var url =
                    Uri.TryCreate(entry.Text("url"), UriKind.Absolute, out var parsed)
                    && parsed is { Scheme: "http" or "https", UserInfo: "" }
                        ? parsed
                        : throw entry.Error("url", "must be an http or https address, with no user name in it");
                var format = entry.Value("format", Choice<DeliveryFormat>()) ?? DeliveryFormat.Webhook;
                var standard = new Subscription(entry.Name, url);
                string[]? Filter(string key, string[]? items) =>
                    items is []
                        ? throw entry.Error(key, "is empty, so nothing would be delivered. Leave it out for all")
                        : items;
                return new Subscription(entry.Name.ToLowerInvariant(), url)
                {
                    Format = format,
                    Key = format == DeliveryFormat.Webhook ? KeyOf(entry) : null,
                    Symbols = Filter("symbols", entry.List("symbols")),
                    Kinds = Filter("kinds", entry.Choices("kinds", [.. AlertKind.All.Select(kind => kind.Name)])),
                    Severities = Filter("severities", entry.Choices("severities", AlertKind.Severities)),
                    Timeout =
                        entry.Value("timeout", Duration) is not { } timeout ? standard.Timeout
                        : timeout.TotalMinutes <= 5 ? timeout
                        : throw entry.Error("timeout", "must be 5m at most"),
                    GiveUpAfter = entry.Value("giveUpAfter", Duration) ?? standard.GiveUpAfter,
                };
            });

    private static byte[] KeyOf(SettingsSection entry)
    {
        var secret = entry.Text("secret") ?? "";
        var key = new byte[secret.Length];
        return
            Convert.TryFromBase64String(
                secret.StartsWith(SecretPrefix, StringComparison.Ordinal) ? secret[SecretPrefix.Length..] : secret,
                key,
                out var length
            )
            && length >= ShortestKey
            ? key[..length]
            : throw entry.Error(
                "secret",
                $"must be {SecretPrefix} and at least {ShortestKey} bytes in base64. Make one with: echo {SecretPrefix}$(openssl rand -base64 32)"
            );
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9-]{0,39}\z")]
    private static partial Regex SubscriptionName();
}
