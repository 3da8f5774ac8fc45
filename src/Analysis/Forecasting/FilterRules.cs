using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>
/// How one symbol's ticks become returns, and what is forecast for them. Filter's checkpoints store it as JSON.
/// </summary>
internal sealed record FilterRules
{
    /// <summary>The tail probability of the VaR and the CTE.</summary>
    public double Level { get; init; } = TailRisk.DefaultLevel;

    /// <summary>Further tail probabilities.</summary>
    public double[] Levels { get; init; } = [];

    public bool UpperTail { get; init; }

    /// <summary>For each of these counts, the sum of that many coming returns is forecast.</summary>
    public int[] Horizons { get; init; } = [];

    /// <summary>The length of a bar. Without one, each tick gives a return.</summary>
    public Bar? Bar { get; init; }

    /// <summary>The exchange's time zone, by whose clock bars end.</summary>
    public string Zone { get; init; } = "UTC";

    /// <summary>The sessions that session bars follow. Other bars have none.</summary>
    public TradingHours? Hours { get; init; }

    /// <summary>Set if the symbol is a basket's name.</summary>
    public Basket? Basket { get; init; }

    /// <summary>How long a bar waits for late ticks after its end, and a basket's row after its first tick.</summary>
    public TimeSpan BarGrace { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Set if the open bar is published too.</summary>
    public PreviewRules? Previews { get; init; }

    /// <inheritdoc cref="TickRules.PrintLimit"/>
    public double? PrintLimit { get; init; } = TickRules.UsualPrintLimit;

    /// <summary>Whether a suspect return and the next, if that takes it back, count as one.</summary>
    public bool Heal { get; init; } = true;

    /// <inheritdoc cref="TickRules.LimitsBackfill"/>
    [JsonIgnore]
    public bool LimitsBackfill { get; private init; }

    /// <summary>Whether a zero return always counts as a quiet bar, even where the symbol trades thinly.</summary>
    [JsonIgnore]
    public bool TakesEveryZero { get; private init; }

    /// <summary>The clock by which its bars end.</summary>
    public TradingHours HoursOfBars() => Hours ?? new TradingHours { Zone = Zone };

    public TickRules ForTicks() =>
        new(new BarCalendar(Bar, HoursOfBars()), PrintLimit) { LimitsBackfill = LimitsBackfill };

    /// <summary>What these rules meant to the first release, whose output a replay must repeat.</summary>
    public FilterRules AsFirstReleased() =>
        this with
        {
            PrintLimit = null,
            Heal = false,
            LimitsBackfill = true,
            TakesEveryZero = true,
        };
}
