using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>The members of a state that describe its return. They are much quicker to read than all of it.</summary>
internal sealed class StateReturn
{
    public string? Symbol { get; set; }

    public long? Epoch { get; set; }

    public long? Sequence { get; set; }

    public DateTime? Time { get; set; }

    public double? Return { get; set; }

    public double? Range { get; set; }

    public Bar? Bar { get; set; }

    public Dictionary<string, double>? Members { get; set; }

    public Dictionary<string, double>? Factors { get; set; }

    public bool History { get; set; }

    public bool Suspect { get; set; }

    public bool Healed { get; set; }

    /// <summary>The state with no figures, as if it were warming, or null if the bytes are no state.</summary>
    public static RegimeState? TryDecode(byte[]? value) =>
        MessageJson.TryDecode(value, TopicJson.Wire.StateReturn)?.ToState();

    private RegimeState? ToState()
    {
        if (!Symbols.IsValid(Symbol) || Epoch is null || Sequence is null || Time is null || Return is null)
        {
            return null;
        }

        return new RegimeState
        {
            Symbol = Symbol,
            Epoch = Epoch.Value,
            Sequence = Sequence.Value,
            Time = Time.Value,
            Return = Return.Value,
            Range = Range,
            Status = RegimeState.Warming,
            Bar = Bar,
            Members = Members,
            Factors = Factors,
            History = History,
            Suspect = Suspect,
            Healed = Healed,
        };
    }
}
