using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>The members of a state that describe its return. Reading only these takes a fraction of the time.</summary>
internal sealed class StateReturn
{
    public string? Symbol { get; set; }

    public long? Epoch { get; set; }

    public long? Sequence { get; set; }

    public DateTime? Time { get; set; }

    public double? Return { get; set; }

    public Bar? Bar { get; set; }

    public Dictionary<string, double>? Members { get; set; }

    public Dictionary<string, double>? Factors { get; set; }

    public bool History { get; set; }

    /// <summary>The state as if it were warming.</summary>
    public static RegimeState? TryDecode(byte[]? value) =>
        MessageJson.TryDecode(value, TopicJson.Wire.StateReturn)
            is { Epoch: { } epoch, Sequence: { } sequence, Time: { } time, Return: { } amount } read
        && Symbols.Problem(read.Symbol) is null
            ? new()
            {
                Symbol = read.Symbol!,
                Epoch = epoch,
                Sequence = sequence,
                Time = time,
                Return = amount,
                Status = RegimeState.Warming,
                Bar = read.Bar,
                Members = read.Members,
                Factors = read.Factors,
                History = read.History,
            }
            : null;
}
