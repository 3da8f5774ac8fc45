using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>Gives the VaR and the CTE of one forecast, at any level and in either tail.</summary>
internal delegate TailRisk TailForecast(double level, Tail tail);

/// <summary>The lower tail at the symbol's level, with the upper tail and further levels where they are set.</summary>
internal sealed record RiskFigures(double ValueAtRisk, double Cte) : IJsonOnDeserialized
{
    /// <summary>The tail probability. It is set only in an entry of <see cref="Levels"/>.</summary>
    [JsonPropertyOrder(-1)]
    public double? Level { get; init; }

    public RiskFigures? Upper { get; init; }

    public RiskFigures[]? Levels { get; init; }

    /// <summary>The figures that the rules ask for.</summary>
    public static RiskFigures Of(TailForecast forecast, FilterRules rules)
    {
        var figures = AtLevel(forecast, rules.Level, rules.UpperTail);
        if (rules.Levels is [])
        {
            return figures;
        }

        var levels = new RiskFigures[rules.Levels.Length];
        for (var i = 0; i < levels.Length; i++)
        {
            var level = rules.Levels[i];
            levels[i] = AtLevel(forecast, level, rules.UpperTail) with { Level = level };
        }

        return figures with
        {
            Levels = levels,
        };
    }

    public static RiskFigures Read(BinaryReader reader)
    {
        var valueAtRisk = reader.ReadDouble();
        var cte = reader.ReadDouble();
        double? level = reader.ReadBoolean() ? reader.ReadDouble() : null;
        var upper = reader.ReadBoolean() ? Read(reader) : null;
        var levels = new RiskFigures[reader.ReadCount()];
        for (var i = 0; i < levels.Length; i++)
        {
            levels[i] = Read(reader);
        }

        return new RiskFigures(valueAtRisk, cte)
        {
            Level = level,
            Upper = upper,
            Levels = levels is [] ? null : levels,
        };
    }

    /// <summary>The same figures for returns that are multiplied by a factor.</summary>
    public RiskFigures Times(double factor)
    {
        if (factor == 1)
        {
            return this;
        }

        return this with
        {
            ValueAtRisk = factor * ValueAtRisk,
            Cte = factor * Cte,
            Upper = Upper?.Times(factor),
            Levels = Levels?.Select(level => level.Times(factor)).ToArray(),
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(ValueAtRisk);
        writer.Write(Cte);
        writer.Write(Level is not null);
        if (Level is not null)
        {
            writer.Write(Level.Value);
        }

        writer.Write(Upper is not null);
        Upper?.Write(writer);

        var levels = Levels ?? [];
        writer.Write7BitEncodedInt(levels.Length);
        foreach (var level in levels)
        {
            level.Write(writer);
        }
    }

    void IJsonOnDeserialized.OnDeserialized() => MessageJson.RefuseNullItems(Levels);

    private static RiskFigures AtLevel(TailForecast forecast, double level, bool withUpperTail)
    {
        var lower = forecast(level, Tail.Lower);
        var upper = withUpperTail ? From(forecast(level, Tail.Upper)) : null;
        return new RiskFigures(lower.ValueAtRisk, lower.ConditionalTailExpectation) { Upper = upper };
    }

    private static RiskFigures From(TailRisk risk) => new(risk.ValueAtRisk, risk.ConditionalTailExpectation);
}
