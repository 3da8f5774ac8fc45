using System.Text.Json.Nodes;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Baselines;

/// <summary>Historical simulation: the next return is one of the last year's.</summary>
/// <param name="returns">The returns that a filter starts with, oldest first.</param>
/// <param name="bandwidth">A log score needs a density, so each return is spread into a t of this scale.</param>
internal sealed class HistoricalModel(double[] returns, double bandwidth) : RegimeModel
{
    public const string Name = "historical";

    public override string Family => Name;

    public override int RegimeCount => 1;

    public override bool HasDistinctRegimes => false;

    public override RegimeModel Rescale(double factor) =>
        new HistoricalModel(returns.Times(factor), factor * bandwidth);

    public override JsonObject ToJson() =>
        new()
        {
            ["model"] = Name,
            ["returns"] = returns.ToJson(),
            ["bandwidth"] = bandwidth,
        };

    internal override StationaryMoments Moments() => new([SeriesMoments.Of(returns)], SpectralRadii: [], Notes: []);

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        foreach (var observation in given)
        {
            var drawn = observation with { Return = returns[random.Next(returns.Length)] };
            yield return new SimulatedReturn(drawn, Regime: 0, Latent: null);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights)
    {
        var newestFirst = Enumerable.Reverse(returns).ToArray();
        return new HistoricalFilter(newestFirst, bandwidth);
    }
}
