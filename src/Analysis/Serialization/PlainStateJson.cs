using System.Buffers;
using System.Globalization;
using System.Text.Unicode;
using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>The serializer's bytes for the commonest state, in a third of its time: two regimes with a latent factor, and no extras.</summary>
internal static class PlainStateJson
{
    private static readonly SearchValues<char> Unescaped = SearchValues.Create([
        .. Enumerable.Range(' ', 95).Select(code => (char)code).Except("\"\\"),
    ]);

    public static byte[]? TryEncode(RegimeState state)
    {
        if (
            state
                is not {
                    Status: RegimeState.Ready,
                    Model: { } model,
                    Version: { } version,
                    Probabilities: [var low, var high],
                    Latent: { } latent,
                    Threshold: { } threshold,
                    Transition: [[var staysLow, var rises], [var falls, var staysHigh]],
                    LogDensity: { } logDensity,
                    VarBreach: { } varBreach,
                    CteBreach: { } cteBreach,
                    Previous: { Level: null, Upper: null, Levels: null } previous,
                    Next:
                    {
                        Probabilities: [var nextLow, var nextHigh],
                        RiskPremium: null,
                        Upper: null,
                        Levels: null,
                        Horizons: null
                    } next,
                    Reason: null,
                    Members: null,
                    Factors: null,
                    HighRegime: null,
                    UpperVarBreach: null,
                    UpperCteBreach: null,
                    Smoothed: null,
                    SmoothedThrough: null,
                    Gap: false,
                }
            || state.High != high
            || next.High != nextHigh
            || state.Symbol.AsSpan().ContainsAnyExcept(Unescaped)
            || version.AsSpan().ContainsAnyExcept(Unescaped)
            || !double.IsFinite(
                state.Return
                    + low
                    + high
                    + latent
                    + threshold
                    + staysLow
                    + rises
                    + falls
                    + staysHigh
                    + logDensity
                    + previous.ValueAtRisk
                    + previous.Cte
                    + nextLow
                    + nextHigh
                    + next.Volatility
                    + next.Level
                    + next.ValueAtRisk
                    + next.Cte
            )
        )
        {
            return null;
        }

        Span<byte> text = stackalloc byte[1280];
        var fits = Utf8.TryWrite(
            text,
            CultureInfo.InvariantCulture,
            $$"""{"symbol":"{{state.Symbol}}","epoch":{{state.Epoch}},"sequence":{{state.Sequence}},"time":{{new Time("", state.Time)}},"return":{{N(state.Return)}},"status":"ready"{{BarOf(state)}}"""
                + $$""","model":"{{model}}","version":"{{version}}"{{new Time(",\"fittedThrough\":", state.FittedThrough)}},"probabilities":[{{N(low)}},{{N(high)}}],"high":{{N(high)}}"""
                + $$""","latent":{{N(latent)}},"threshold":{{N(threshold)}},"transition":[[{{N(staysLow)}},{{N(rises)}}],[{{N(falls)}},{{N(staysHigh)}}]],"logDensity":{{N(logDensity)}}"""
                + $$""","previous":{"valueAtRisk":{{N(previous.ValueAtRisk)}},"cte":{{N(previous.Cte)}}},"varBreach":{{Word(varBreach)}},"cteBreach":{{Word(cteBreach)}}"""
                + $$""","next":{"probabilities":[{{N(nextLow)}},{{N(nextHigh)}}],"high":{{N(nextHigh)}},"volatility":{{N(next.Volatility)}},"level":{{N(next.Level)}}"""
                + $$""","valueAtRisk":{{N(next.ValueAtRisk)}},"cte":{{N(next.Cte)}}}{{(state.History ? ",\"history\":true"u8 : [])}}}""",
            out var length
        );
        return fits ? text[..length].ToArray() : null;
    }

    private static ShortestNumber N(double value) => new(value);

    private static ReadOnlySpan<byte> Word(bool value) => value ? "true"u8 : "false"u8;

    private static string BarOf(RegimeState state) => state.Bar is { } bar ? $",\"bar\":\"{bar}\"" : "";

    /// <summary>In quotes after its lead, with no trailing zeros. An absent time leaves out both.</summary>
    private readonly struct Time(string lead, DateTime? time) : IUtf8SpanFormattable
    {
        public bool TryFormat(
            Span<byte> utf8Destination,
            out int bytesWritten,
            ReadOnlySpan<char> format,
            IFormatProvider? provider
        )
        {
            Span<byte> whole = stackalloc byte[40];
            bytesWritten = 0;
            return time is not { } known
                || (
                    known.Kind == DateTimeKind.Utc
                    && known.TryFormat(whole, out var length, "O", provider)
                    && Utf8.TryWrite(
                        utf8Destination,
                        $"{lead}\"{whole[..(length - 1)].TrimEnd((byte)'0').TrimEnd((byte)'.')}Z\"",
                        out bytesWritten
                    )
                );
        }
    }
}
