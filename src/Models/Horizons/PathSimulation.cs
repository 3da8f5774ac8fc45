using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Horizons;

/// <summary>
/// Makes one filter's forecasts over several returns. The seeds are fixed, so a forecast is a function of the filter's
/// state. Where the paths from a hidden state are always the same, they are drawn once, and a forecast only mixes them.
/// </summary>
internal sealed class PathSimulation
{
    private const int PathsForOneOfFew = 3 * 8192;
    private const int FewStarts = 8;

    // Where there are many starts, several have weight at once, and their errors average out.
    private const int PathsForOneOfMany = PathsForOneOfFew / 6;

    // Paths that cannot be kept are paid for again at every forecast.
    private const int PathsForOneForecast = PathsForOneOfFew / 3;

    private const double NegligibleWeight = 1e-7;

    private readonly Dictionary<SampleKey, PathSample> kept = [];

    /// <summary>Forecasts the sum of the next returns.</summary>
    /// <param name="starts">The hidden states that the next return can be in.</param>
    /// <param name="sizes">For each step, the number that its return is multiplied by in the sum.</param>
    public HorizonForecast Forecast(PathStart[] starts, double[] sizes)
    {
        var likely = Array.FindAll(starts, start => start.Weight > NegligibleWeight);
        var weights = likely.Map(start => start.Weight);
        weights.Normalise();

        var canKeepPaths = likely.All(start => start.Key is not null) && sizes.All(size => size == 1);
        if (!canKeepPaths)
        {
            return Mix([DrawAfresh(likely, weights, sizes)], weights: [1]);
        }

        var paths = starts.Length > FewStarts ? PathsForOneOfMany : PathsForOneOfFew;
        return Mix(likely.Map(start => KeptSample(start, sizes, paths)), weights);
    }

    private static HorizonForecast Mix(ReadOnlySpan<PathSample> samples, ReadOnlySpan<double> weights)
    {
        var sum = new Mixture();
        var highProbability = 0.0;
        for (var i = 0; i < samples.Length; i++)
        {
            sum.Add(weights[i], location: 0, scale: 1, samples[i]);
            highProbability += weights[i] * samples[i].HighProbability;
        }

        return new HorizonForecast(Math.Min(1, highProbability), sum.Risk);
    }

    /// <summary>Draws one sample for all the starts, in which each path picks its own start by the weights.</summary>
    private static PathSample DrawAfresh(PathStart[] starts, double[] weights, double[] sizes)
    {
        bool DrawFromAnyStart(Shocks shocks, Span<double> returns)
        {
            var start = starts[MarkovChain.Draw(shocks.Random, weights)];
            return start.Draw(shocks, returns);
        }

        return PathSample.Draw(DrawFromAnyStart, sizes, PathsForOneForecast, seed: 0);
    }

    private PathSample KeptSample(PathStart start, double[] sizes, int paths)
    {
        var key = new SampleKey(Steps: sizes.Length, Start: start.Key!.Value, paths);
        if (!kept.TryGetValue(key, out var sample))
        {
            sample = PathSample.Draw(start.Draw, sizes, paths, seed: key.Start);
            kept[key] = sample;
        }

        return sample;
    }

    private readonly record struct SampleKey(int Steps, int Start, int Paths);
}
