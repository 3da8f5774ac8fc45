using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>The lower tail at the symbol's level, with the upper tail and further levels where they are configured.</summary>
internal sealed record RiskFigures(double ValueAtRisk, double Cte)
{
    /// <summary>Set for an entry of <see cref="Levels"/>.</summary>
    [JsonPropertyOrder(-1)]
    public double? Level { get; init; }

    public RiskFigures? Upper { get; init; }

    public RiskFigures[]? Levels { get; init; }

    public static RiskFigures Read(BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble())
        {
            Level = reader.ReadBoolean() ? reader.ReadDouble() : null,
            Upper = reader.ReadBoolean() ? Read(reader) : null,
            Levels = reader.ReadCount() is > 0 and var count
                ? [.. Enumerable.Range(0, count).Select(_ => Read(reader))]
                : null,
        };

    public RiskFigures Times(double factor) =>
        factor == 1
            ? this
            : this with
            {
                ValueAtRisk = factor * ValueAtRisk,
                Cte = factor * Cte,
                Upper = Upper?.Times(factor),
                Levels = Levels?.Select(level => level.Times(factor)).ToArray(),
            };

    public void Write(BinaryWriter writer)
    {
        writer.Write(ValueAtRisk);
        writer.Write(Cte);
        if (writer.WritePresence(Level))
        {
            writer.Write(Level.Value);
        }

        if (writer.WritePresence(Upper))
        {
            Upper.Write(writer);
        }

        writer.Write7BitEncodedInt(Levels?.Length ?? 0);
        Array.ForEach(Levels ?? [], level => level.Write(writer));
    }
}

/// <summary>Of the next return.</summary>
internal sealed record Forecast(
    double[] Probabilities,
    double High,
    double Volatility,
    double Level,
    double ValueAtRisk,
    double Cte
)
{
    public double? RiskPremium { get; init; }

    public RiskFigures? Upper { get; init; }

    public RiskFigures[]? Levels { get; init; }

    public HorizonFigures[]? Horizons { get; init; }

    [JsonIgnore]
    public RiskFigures Risk => new(ValueAtRisk, Cte) { Upper = Upper, Levels = Levels };
}

/// <summary>Of the sum of the next few returns. <paramref name="High"/> is the chance that any of them is in high volatility.</summary>
internal sealed record HorizonFigures(int Steps, double High, double ValueAtRisk, double Cte)
{
    public RiskFigures? Upper { get; init; }

    public RiskFigures[]? Levels { get; init; }
}
