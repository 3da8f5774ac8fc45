using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts.Deliveries;

internal enum DeliveryFormat
{
    Webhook,
    Slack,
}

/// <summary>Who gets which alerts. The address and the key are secrets, which is why this is no record with a ToString.</summary>
internal sealed class Subscription(string name, Uri url)
{
    public string Name => name;

    public Uri Url => url;

    public DeliveryFormat Format { get; init; }

    /// <summary>Signs a webhook.</summary>
    public byte[]? Key { get; init; }

    public IReadOnlyList<string>? Symbols { get; init; }

    public IReadOnlyList<string>? Kinds { get; init; }

    public IReadOnlyList<string>? Severities { get; init; }

    /// <summary>Of one attempt.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>Counted from when the alert was published.</summary>
    public TimeSpan GiveUpAfter { get; init; } = TimeSpan.FromHours(24);

    public bool Wants(Alert alert) =>
        Symbols?.Any(pattern => SymbolPattern.Matches(pattern, alert.Symbol)) != false
        && Kinds?.Contains(alert.Kind) != false
        && Severities?.Contains(alert.Severity) != false;

    public bool IsSameAs(Subscription other) =>
        System.Text.Json.JsonSerializer.Serialize(this) == System.Text.Json.JsonSerializer.Serialize(other);
}
