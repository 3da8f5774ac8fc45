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
    private const int LongestTimeoutMinutes = 5;

    public static List<Subscription> Read(SettingsSection root)
    {
        var subscriptions = new List<Subscription>();
        foreach (var entry in root.Objects("subscriptions").FindAll(IsWanted))
        {
            CheckName(root, entry.Name);
            subscriptions.Add(ReadSubscription(entry));
        }

        return subscriptions;
    }

    /// <summary>A secret left in the environment does not keep a subscription that was taken out of the file.</summary>
    private static bool IsWanted(SettingsSection entry) => entry.IsInFile || entry.Text("url") is not null;

    /// <summary>
    /// The name goes into that of the consumer group, which remembers what was delivered. The entries of an array are
    /// named by their positions, which can shift, so a name must begin with a letter.
    /// </summary>
    private static void CheckName(SettingsSection root, string name)
    {
        if (!SubscriptionName().IsMatch(name))
        {
            throw root.Error(
                "subscriptions",
                """must be an object such as {"desk": {"url": …}}, """
                    + "whose names are letters, digits and dashes, and begin with a letter"
            );
        }
    }

    private static Subscription ReadSubscription(SettingsSection entry)
    {
        var standard = new Subscription(entry.Name.ToLowerInvariant(), ReadUrl(entry));
        var format = entry.Value("format", Choice<DeliveryFormat>()) ?? DeliveryFormat.Webhook;
        string[] kinds = [.. AlertKind.All.Select(kind => kind.Name)];
        return new Subscription(standard.Name, standard.Url)
        {
            Format = format,
            Key = format == DeliveryFormat.Webhook ? ReadKey(entry) : null,
            Symbols = RefuseEmpty(entry, "symbols", entry.List("symbols")),
            Kinds = RefuseEmpty(entry, "kinds", entry.Choices("kinds", kinds)),
            Severities = RefuseEmpty(entry, "severities", entry.Choices("severities", AlertKind.Severities)),
            Timeout = ReadTimeout(entry) ?? standard.Timeout,
            GiveUpAfter = entry.Value("giveUpAfter", Duration) ?? standard.GiveUpAfter,
        };
    }

    private static Uri ReadUrl(SettingsSection entry)
    {
        var isAbsolute = Uri.TryCreate(entry.Text("url"), UriKind.Absolute, out var url);
        if (!isAbsolute || url is not { Scheme: "http" or "https", UserInfo: "" })
        {
            throw entry.Error("url", "must be an http or https address, with no user name in it");
        }

        return url;
    }

    /// <summary>The key that signs a webhook's deliveries.</summary>
    private static byte[] ReadKey(SettingsSection entry)
    {
        var secret = entry.Text("secret") ?? "";
        var base64 = secret.StartsWith(SecretPrefix, StringComparison.Ordinal) ? secret[SecretPrefix.Length..] : secret;
        var buffer = new byte[secret.Length];
        if (!Convert.TryFromBase64String(base64, buffer, out var length) || length < ShortestKey)
        {
            throw entry.Error(
                "secret",
                $"must be {SecretPrefix} and at least {ShortestKey} bytes in base64. "
                    + $"Make one with: echo {SecretPrefix}$(openssl rand -base64 32)"
            );
        }

        return buffer[..length];
    }

    private static TimeSpan? ReadTimeout(SettingsSection entry)
    {
        var timeout = entry.Value("timeout", Duration);
        if (timeout is { TotalMinutes: > LongestTimeoutMinutes })
        {
            throw entry.Error("timeout", $"must be {LongestTimeoutMinutes}m at most");
        }

        return timeout;
    }

    private static string[]? RefuseEmpty(SettingsSection entry, string key, string[]? items)
    {
        if (items is [])
        {
            throw entry.Error(key, "is empty, so nothing would be delivered. Leave it out for all");
        }

        return items;
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9-]{0,39}\z")]
    private static partial Regex SubscriptionName();
}
