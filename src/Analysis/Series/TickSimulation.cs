using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>Draws ticks from a model: at each time, one for each member and one for each factor.</summary>
/// <param name="parameters">The model, in fractions. Its time-of-day profile is not used.</param>
/// <param name="symbol">The name of a single series, or the stem of members' names that the parameters lack.</param>
internal sealed class TickSimulation(ParameterSet parameters, string symbol)
{
    /// <summary>A longer series has a return every second, since one a day would reach back too far.</summary>
    private const int MostDays = 100_000;

    /// <summary>A fixed past day, so that a seed always gives the same ticks and the stream accepts them.</summary>
    private static readonly DateTime End = new(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>How many returns each series gets.</summary>
    public required int Count { get; init; }

    public required int Seed { get; init; }

    /// <summary>Whether the latent factor remembers only its side of the threshold, as in the likelihood.</summary>
    public required bool IsMarkov { get; init; }

    /// <summary>What turns a fraction into the unit of the ticks.</summary>
    public required double UnitFactor { get; init; }

    private RegimeModel Model => parameters.Model;

    public IEnumerable<SimulatedTick> Ticks()
    {
        string[] names = [.. MemberNames(), .. FactorNames()];
        var step = Count <= MostDays ? TimeSpan.FromDays(1) : TimeSpan.FromSeconds(1);
        foreach (var (index, draw) in Model.Simulate(Seed, IsMarkov).Take(Count).Index())
        {
            var time = End.AddTicks(-(Count - index) * step.Ticks);
            foreach (var (value, name) in ValuesOf(draw).Zip(names))
            {
                RefuseExplosion(value, index);
                var range = UnitFactor * draw.Observation.Range;
                yield return new SimulatedTick(name, time, UnitFactor * value, range, draw.Regime, draw.Latent);
            }
        }
    }

    private IEnumerable<string> MemberNames()
    {
        if (Model.SeriesCount == 1)
        {
            return [symbol];
        }

        return parameters.Basket?.Members ?? Numbered(symbol, Model.SeriesCount);
    }

    private IEnumerable<string> FactorNames() => parameters.Basket?.Factors ?? Numbered("FACTOR", Model.FactorCount);

    private IEnumerable<double> ValuesOf(SimulatedReturn draw)
    {
        var members = Model.SeriesCount == 1 ? [draw.Value] : draw.Observation.Members;
        return members.Concat(draw.Observation.Factors);
    }

    private static IEnumerable<string> Numbered(string stem, int count) =>
        Enumerable.Range(1, count).Select(number => $"{stem}{number}");

    private static void RefuseExplosion(double value, int index)
    {
        if (double.IsNaN(value) || Math.Abs(value) > Tick.MaxReturn)
        {
            throw new InputException(
                $"Return {index + 1} is larger than 1e6, so the model is not stable. See regime-monitor moments."
            );
        }
    }
}
