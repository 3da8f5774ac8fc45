using System.Globalization;
using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>A kind of alert. docs/alerts.md says when each is raised.</summary>
internal sealed record AlertKind(string Name, string Severity)
{
    public static AlertKind Entry { get; } = new("high-volatility-entry", "warning");

    public static AlertKind Exit { get; } = new("high-volatility-exit", "info");

    public static AlertKind CteBreach { get; } = new("cte-breach", "critical");

    public static AlertKind UpperCteBreach { get; } = new("upper-cte-breach", "critical");

    public static AlertKind ModelDrift { get; } = new("model-drift", "warning");

    public static AlertKind CteLimit { get; } = new("cte-limit", "warning");

    public static AlertKind EarlyCteBreach { get; } = new("early-cte-breach", "critical");

    public static AlertKind EarlyEntry { get; } = new("early-high-volatility", "warning");

    public static AlertKind BadPrint { get; } = new("bad-print", "info");

    public static AlertKind StuckPrice { get; } = new("stuck-price", "warning");

    public static AlertKind StaleFeed { get; } = new("stale-feed", "warning");

    public static AlertKind FeedResumed { get; } = new("feed-resumed", "info");

    public static IReadOnlyList<AlertKind> All { get; } =
    [
        Entry,
        Exit,
        CteBreach,
        UpperCteBreach,
        CteLimit,
        ModelDrift,
        StaleFeed,
        FeedResumed,
        EarlyCteBreach,
        EarlyEntry,
        BadPrint,
        StuckPrice,
    ];

    /// <summary>The most severe first.</summary>
    public static IReadOnlyList<string> Severities { get; } = ["critical", "warning", "info"];

    /// <summary>An alert about this state.</summary>
    public Alert Raise(RegimeState state, double value, double limit, FormattableString message) =>
        Raise(state.Symbol, state.Id, state.Time, value, limit, message);

    public Alert Raise(
        string symbol,
        StateId state,
        DateTime time,
        double value,
        double limit,
        FormattableString message
    ) =>
        new()
        {
            Id = string.Create(CultureInfo.InvariantCulture, $"{symbol}:{state.Epoch}:{state.Sequence}:{Name}"),
            Kind = Name,
            Severity = Severity,
            Symbol = symbol,
            Epoch = state.Epoch,
            Sequence = state.Sequence,
            Time = time,
            Value = value,
            Limit = limit,
            Message = message.ToString(CultureInfo.InvariantCulture),
        };
}
