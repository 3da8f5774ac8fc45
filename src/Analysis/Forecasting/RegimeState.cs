using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>What the monitor knows after one return. docs/schemas/state.schema.json explains each field.</summary>
internal sealed record RegimeState : IMessage, IJsonOnDeserialized
{
    public const string Ready = "ready";
    public const string Warming = "warming";

    /// <summary>The status of a preview: the state that would be published if the open bar closed now.</summary>
    public const string Open = "open";

    public required string Symbol { get; init; }

    public required long Epoch { get; init; }

    public required long Sequence { get; init; }

    public required DateTime Time { get; init; }

    public required double Return { get; init; }

    public double? Range { get; init; }

    public required string Status { get; init; }

    /// <summary>When the open bar ends. Only a preview has it.</summary>
    public DateTime? ClosesAt { get; init; }

    public string? Reason { get; init; }

    public Bar? Bar { get; init; }

    /// <summary>The returns of a basket's members, without those that are missing.</summary>
    public Dictionary<string, double>? Members { get; init; }

    public Dictionary<string, double>? Factors { get; init; }

    public string? Model { get; init; }

    public string? Version { get; init; }

    public DateTime? FittedThrough { get; init; }

    public double[]? Probabilities { get; init; }

    public double? High { get; init; }

    /// <summary>That probability as it was forecast. Only the first live figures after a backfill have it.</summary>
    public double? PriorHigh { get; init; }

    public int? HighRegime { get; init; }

    public double? Latent { get; init; }

    public double? Threshold { get; init; }

    public double[][]? Transition { get; init; }

    public double? LogDensity { get; init; }

    public RiskFigures? Previous { get; init; }

    public bool? VarBreach { get; init; }

    public bool? CteBreach { get; init; }

    /// <summary>Whether the return rose above the VaR of the upper tail, where that is forecast.</summary>
    public bool? UpperVarBreach { get; init; }

    public bool? UpperCteBreach { get; init; }

    public Forecast? Next { get; init; }

    /// <summary>The regime probabilities in hindsight, which only <c>filter --smooth</c> gives.</summary>
    public double[]? Smoothed { get; init; }

    public DateTime? SmoothedThrough { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool History { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Gap { get; init; }

    /// <summary>The return is so large that it may be a wrong price or a split.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Suspect { get; init; }

    /// <summary>The return took back the suspect one before it. The figures treat the two as one return.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Healed { get; init; }

    /// <summary>In a healed state, this is the sum of the two returns.</summary>
    public double? NetReturn { get; init; }

    [JsonIgnore]
    [MemberNotNullWhen(true, nameof(High), nameof(Transition), nameof(Previous), nameof(Next))]
    public bool IsReady => Status == Ready && HasFigures;

    /// <summary>It is true of a ready state, and of the preview of a symbol that has parameters.</summary>
    [JsonIgnore]
    [MemberNotNullWhen(true, nameof(High), nameof(Transition), nameof(Previous), nameof(Next))]
    public bool HasFigures => High is not null && Transition is not null && Previous is not null && Next is not null;

    /// <summary>The return that the breaches were judged by.</summary>
    [JsonIgnore]
    public double JudgedReturn => NetReturn ?? Return;

    [JsonIgnore]
    public StateId Id => new(Epoch, Sequence);

    public static RegimeState? TryDecode(byte[]? value)
    {
        var state = MessageJson.TryDecode(value, MessageJson.Wire.RegimeState);
        return Symbols.IsValid(state?.Symbol) ? state : null;
    }

    /// <summary>Whether it took back the return of that state, which must be the one just before it.</summary>
    public bool Heals(StateId earlier) => Healed && earlier == new StateId(Epoch, Sequence - 1);

    /// <summary>The state's return as a model takes it, with the basket's columns in order.</summary>
    public Observation ToObservation(Basket? basket)
    {
        if (basket is null)
        {
            return new Observation(Time, Return) { Range = Range };
        }

        return new Observation(Time, Return)
        {
            Members = InOrder(basket.Members, Members),
            Factors = InOrder(basket.Factors, Factors),
        };
    }

    public byte[] Encode() =>
        PlainStateJson.TryEncode(this) ?? JsonSerializer.SerializeToUtf8Bytes(this, MessageJson.Wire.RegimeState);

    void IJsonOnDeserialized.OnDeserialized() => MessageJson.RefuseNullItems(Transition);

    /// <summary>NaN stands for a column that is missing.</summary>
    private static double[] InOrder(IReadOnlyList<string> names, Dictionary<string, double>? values)
    {
        var known = values ?? [];
        return [.. names.Select(name => known.GetValueOrDefault(name, double.NaN))];
    }
}
