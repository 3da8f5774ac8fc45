using System.Buffers;
using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>
/// A fast path for the commonest state or preview: two regimes with a latent factor, and no extras. It gives the
/// serializer's own bytes, in a third of the serializer's time.
/// </summary>
internal static class PlainStateJson
{
    // The longest symbol and the longest numbers fit. A state that does not goes to the serializer.
    private const int Room = 1280;

    private static readonly SearchValues<char> NeedNoEscape = SearchValues.Create([
        .. Enumerable.Sequence(' ', '~', (char)1).Except(['"', '\\']),
    ]);

    /// <summary>The state as JSON, or null if it is not a plain one.</summary>
    public static byte[]? TryEncode(RegimeState state)
    {
        if (!HasPlainFigures(state) || HasExtras(state) || NeedsEscape(state.Symbol) || NeedsEscape(state.Version!))
        {
            return null;
        }

        var json = new JsonText(stackalloc byte[Room]);
        WriteReturn(ref json, state);
        WriteRegimes(ref json, state);
        WriteJudgement(ref json, state);
        WriteForecast(ref json, state.Next!);
        if (state.History)
        {
            json.Append(",\"history\":true"u8);
        }

        json.Append("}"u8);
        return json.ToArrayIfWhole();
    }

    private static bool HasPlainFigures(RegimeState state) =>
        state is { Status: RegimeState.Ready or RegimeState.Open, Model: not null, Version: not null }
        && state
            is { Probabilities.Length: 2, Transition: [{ Length: 2 }, { Length: 2 }], Next.Probabilities.Length: 2 }
        && state is { High: not null, Latent: not null, Threshold: not null, LogDensity: not null }
        && state is { Previous: not null, VarBreach: not null, CteBreach: not null };

    private static bool HasExtras(RegimeState state) =>
        state is not { Reason: null, Members: null, Factors: null, HighRegime: null, Gap: false }
        || state is not { Suspect: false, Healed: false, NetReturn: null }
        || state is not { UpperVarBreach: null, UpperCteBreach: null, Smoothed: null, SmoothedThrough: null }
        || state.Previous is not { Level: null, Upper: null, Levels: null }
        || state.Next is not { RiskPremium: null, Upper: null, Levels: null, Horizons: null };

    private static bool NeedsEscape(string text) => text.AsSpan().ContainsAnyExcept(NeedNoEscape);

    private static void WriteReturn(ref JsonText json, RegimeState state)
    {
        json.Append("{\"symbol\":"u8, state.Symbol);
        json.Append(",\"epoch\":"u8, state.Epoch);
        json.Append(",\"sequence\":"u8, state.Sequence);
        json.Append(",\"time\":"u8, state.Time);
        json.Append(",\"return\":"u8, state.Return);
        if (state.Range is { } range)
        {
            json.Append(",\"range\":"u8, range);
        }

        json.Append(",\"status\":"u8, state.Status);
        if (state.ClosesAt is { } closesAt)
        {
            json.Append(",\"closesAt\":"u8, closesAt);
        }

        if (state.Bar is { } bar)
        {
            json.Append(",\"bar\":"u8, bar.ToString());
        }
    }

    private static void WriteRegimes(ref JsonText json, RegimeState state)
    {
        json.Append(",\"model\":"u8, state.Model!);
        json.Append(",\"version\":"u8, state.Version!);
        if (state.FittedThrough is { } fittedThrough)
        {
            json.Append(",\"fittedThrough\":"u8, fittedThrough);
        }

        json.AppendPair(",\"probabilities\":"u8, state.Probabilities!);
        json.Append(",\"high\":"u8, state.High!.Value);
        if (state.PriorHigh is { } before)
        {
            json.Append(",\"priorHigh\":"u8, before);
        }

        json.Append(",\"latent\":"u8, state.Latent!.Value);
        json.Append(",\"threshold\":"u8, state.Threshold!.Value);
        json.AppendPair(",\"transition\":["u8, state.Transition![0]);
        json.AppendPair(","u8, state.Transition[1]);
        json.Append("]"u8);
    }

    private static void WriteJudgement(ref JsonText json, RegimeState state)
    {
        json.Append(",\"logDensity\":"u8, state.LogDensity!.Value);
        json.Append(",\"previous\":{\"valueAtRisk\":"u8, state.Previous!.ValueAtRisk);
        json.Append(",\"cte\":"u8, state.Previous.Cte);
        json.Append("},\"varBreach\":"u8, state.VarBreach!.Value);
        json.Append(",\"cteBreach\":"u8, state.CteBreach!.Value);
    }

    private static void WriteForecast(ref JsonText json, Forecast next)
    {
        json.AppendPair(",\"next\":{\"probabilities\":"u8, next.Probabilities);
        json.Append(",\"high\":"u8, next.High);
        json.Append(",\"volatility\":"u8, next.Volatility);
        json.Append(",\"level\":"u8, next.Level);
        json.Append(",\"valueAtRisk\":"u8, next.ValueAtRisk);
        json.Append(",\"cte\":"u8, next.Cte);
        json.Append("}"u8);
    }
}
