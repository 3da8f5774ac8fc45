using System.Globalization;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts;

internal sealed record AlertKind(string Name, string Severity)
{
    public static AlertKind Entry { get; } = new("high-volatility-entry", "warning");

    public static AlertKind Exit { get; } = new("high-volatility-exit", "info");

    public static AlertKind CteBreach { get; } = new("cte-breach", "critical");

    public static IReadOnlyList<AlertKind> All { get; } = [Entry, Exit, CteBreach];

    public Alert Raise(string symbol, StateId state, DateTime time, double value, double limit, FormattableString message) => new()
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
