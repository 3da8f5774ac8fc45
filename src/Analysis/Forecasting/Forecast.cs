using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>The forecast of the next return.</summary>
internal sealed record Forecast(
    double[] Probabilities,
    double High,
    double Volatility,
    double Level,
    double ValueAtRisk,
    double Cte
) : IJsonOnDeserialized
{
    public double? RiskPremium { get; init; }

    public RiskFigures? Upper { get; init; }

    public RiskFigures[]? Levels { get; init; }

    public HorizonFigures[]? Horizons { get; init; }

    [JsonIgnore]
    public RiskFigures Risk => new(ValueAtRisk, Cte) { Upper = Upper, Levels = Levels };

    void IJsonOnDeserialized.OnDeserialized()
    {
        MessageJson.RefuseNullItems(Levels);
        MessageJson.RefuseNullItems(Horizons);
    }
}

/// <summary>
/// The forecast of the sum of the next few returns. <paramref name="High"/> is the chance that any of them is in high
/// volatility.
/// </summary>
internal sealed record HorizonFigures(int Steps, double High, double ValueAtRisk, double Cte) : IJsonOnDeserialized
{
    public RiskFigures? Upper { get; init; }

    public RiskFigures[]? Levels { get; init; }

    void IJsonOnDeserialized.OnDeserialized() => MessageJson.RefuseNullItems(Levels);
}
