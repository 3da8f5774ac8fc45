using System.Text.Json;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>
/// Who gets which alerts. The address and the key are secrets, so this is a class: a record's ToString would show them.
/// </summary>
internal sealed class Subscription(string name, Uri url)
{
    public string Name => name;

    public Uri Url => url;

    public DeliveryFormat Format { get; init; }

    /// <summary>The key that signs each request. Every webhook has one.</summary>
    public byte[]? Key { get; init; }

    /// <summary>Patterns for the symbols that are wanted, or null for all.</summary>
    public IReadOnlyList<string>? Symbols { get; init; }

    /// <summary>The kinds of alert that are wanted, or null for all.</summary>
    public IReadOnlyList<string>? Kinds { get; init; }

    /// <summary>The severities that are wanted, or null for all.</summary>
    public IReadOnlyList<string>? Severities { get; init; }

    /// <summary>How long one attempt waits for an answer.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long after an alert was published its delivery is given up.</summary>
    public TimeSpan GiveUpAfter { get; init; } = TimeSpan.FromHours(24);

    public bool Wants(Alert alert)
    {
        var wantsSymbol = Symbols is null || Symbols.Any(pattern => SymbolPattern.Matches(pattern, alert.Symbol));
        var wantsKind = Kinds is null || Kinds.Contains(alert.Kind);
        var wantsSeverity = Severities is null || Severities.Contains(alert.Severity);
        return wantsSymbol && wantsKind && wantsSeverity;
    }

    /// <summary>Whether every setting is equal. Comparing them as JSON compares the lists item by item.</summary>
    public bool IsSameAs(Subscription other) => JsonSerializer.Serialize(this) == JsonSerializer.Serialize(other);
}
