using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Horizons;

/// <summary>One filter's forecasts over several returns. The seeds are fixed, so a forecast is a function of the filter's state.</summary>
internal sealed class PathSimulation
{
    private const int Paths = 3 * 8192;

    // Where there are many starts, several have weight at once, and their errors average out.
    private const int PathsForOneOfMany = Paths / 6;
    private const int PathsForOneForecast = Paths / 3;
    private const int FewStarts = 8;
    private const double Negligible = 1e-7;

    private readonly Dictionary<(int Steps, int Key, int Paths), PathSample> kept = [];

    /// <param name="starts">Where the next return can be.</param>
    /// <param name="sizes">Multiply the returns, one for each step.</param>
    public HorizonForecast Forecast(PathStart[] starts, double[] sizes)
    {
        var likely = Array.FindAll(starts, start => start.Weight > Negligible);
        var weights = likely.Map(start => start.Weight);
        weights.Normalise();

        var parts =
            Array.TrueForAll(likely, start => start.Key is not null) && Array.TrueForAll(sizes, size => size == 1)
                ? weights.Zip(likely, (weight, start) =>
                    (weight, Kept(start, sizes, starts.Length > FewStarts ? PathsForOneOfMany : Paths))
                )
                :
                [
                    (
                        1.0,
                        new PathSample(
                            (shocks, returns) => likely[MarkovChain.Draw(shocks.Random, weights)].Draw(shocks, returns),
                            sizes,
                            PathsForOneForecast,
                            seed: 0
                        )
                    ),
                ];

        var (sum, high) = (new Mixture(), 0.0);
        foreach (var (weight, sample) in parts)
        {
            sum.Add(weight, 0, 1, sample);
            high += weight * sample.HighProbability;
        }

        return new HorizonForecast(Math.Min(1, high), sum.Risk);
    }

    private PathSample Kept(PathStart start, double[] sizes, int paths) =>
        (sizes.Length, start.Key!.Value, paths) is var key && kept.TryGetValue(key, out var sample)
            ? sample
            : kept[key] = new PathSample(start.Draw, sizes, paths, seed: start.Key.Value);
}
