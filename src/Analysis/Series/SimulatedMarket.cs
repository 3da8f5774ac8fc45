using RegimeMonitor.Models;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Analysis.Series;

/// <summary>
/// A few invented symbols for the demo, whose returns and ranges are the size of daily ones and come several times a
/// second. Each has a history with storms to learn from. Once live, it stays calm for a while and then has a storm.
/// </summary>
internal sealed class SimulatedMarket
{
    private const int HistoryLength = 1500;
    private const int StormLength = 60;
    private const int StormyRegime = 1;

    // How many steps of the history are stormy. Some models call the top quarter of a history high volatility, so
    // with many more a storm would lie on their threshold, and would raise one alert after another.
    private const int FewestStormyInHistory = HistoryLength / 7;
    private const int MostStormyInHistory = HistoryLength / 5;

    // Nine tenths of the live storm are in the stormy regime.
    private const int FewestStormyInStorm = StormLength * 9 / 10;

    // The first symbol's storm comes after so many live steps, and each further symbol's that many later.
    private const int StepsToFirstStorm = 40;
    private const int StepsBetweenStorms = 70;

    /// <summary>How far into a model's draws a stretch with the right shape is looked for.</summary>
    private const int SearchLength = 200_000;

    private readonly List<(string Name, LatentModel Model, IEnumerator<SimulatedReturn> Draws)> symbols = [];
    private readonly Random random = new(Seed: 1);

    public SimulatedMarket()
    {
        Add("SIM-EQUITY", StockIndex);
        Add("SIM-CRYPTO", Model(calmScale: 0.018, stormyScale: 0.055, nu: 4, rho: -0.2));
        Add("SIM-OIL", Model(calmScale: 0.013, stormyScale: 0.034, nu: 6, rho: -0.5));
        Add("SIM-GOLD", Model(calmScale: 0.006, stormyScale: 0.015, nu: 6, rho: 0.4));
        Add("SIM-FX", Model(calmScale: 0.0035, stormyScale: 0.009, nu: 9, rho: 0));
    }

    /// <summary>The time from one return of a symbol to its next.</summary>
    public static TimeSpan Step { get; } = TimeSpan.FromMilliseconds(250);

    public static LatentModel StockIndex { get; } = Model(calmScale: 0.006, stormyScale: 0.018, nu: 7, rho: -0.8);

    /// <summary>The history of all symbols, up to one step before now. Read it once, before any live ticks.</summary>
    public IEnumerable<Tick> Backfill(DateTime now)
    {
        for (var stepsAgo = HistoryLength; stepsAgo > 0; stepsAgo--)
        {
            foreach (var tick in NextTicks(now - stepsAgo * Step))
            {
                yield return tick with
                {
                    History = true,
                };
            }
        }
    }

    /// <summary>The next return of each symbol.</summary>
    public List<Tick> NextTicks(DateTime time)
    {
        var ticks = new List<Tick>(symbols.Count);
        foreach (var (name, model, draws) in symbols)
        {
            draws.MoveNext();
            var value = draws.Current.Value;
            var scale = model[draws.Current.Regime].Scale;
            var range = DrawHighest(value, scale) + DrawHighest(-value, scale);
            ticks.Add(new Tick(name, time) { Return = value, Range = range });
        }

        return ticks;
    }

    /// <summary>The calm regime has thinner tails than the stormy one, whose degrees of freedom are nu.</summary>
    private static LatentModel Model(double calmScale, double stormyScale, double nu, double rho)
    {
        const double Mean = 0.0002;
        var calm = new LatentRegime(Mean, calmScale, nu + 2, rho);
        var stormy = new LatentRegime(Mean, stormyScale, nu, rho);
        return new LatentModel(calm, stormy, alpha: 0.995, tau: 6);
    }

    /// <summary>Draws the highest point of a random walk from 0 to this end, by inverting its distribution.</summary>
    private double DrawHighest(double end, double scale)
    {
        var logChance = Math.Log(1 - random.NextDouble());
        return (end + Math.Sqrt(end * end - 2 * scale * scale * logChance)) / 2;
    }

    private void Add(string name, LatentModel model)
    {
        var seed = symbols.Count + 1;
        var calmSteps = StepsToFirstStorm + StepsBetweenStorms * symbols.Count;

        var regimes = model.Simulate(seed).Take(SearchLength).Select(draw => draw.Regime).ToArray();
        var starts = Enumerable.Range(0, regimes.Length - HistoryLength - calmSteps - StormLength);
        var start = starts.First(index => SuitsTheDemo(regimes.AsSpan(index), calmSteps));
        symbols.Add((name, model, model.Simulate(seed).Skip(start).GetEnumerator()));
    }

    /// <summary>Whether the regimes begin with a history that has storms, then a calm, then a storm.</summary>
    private static bool SuitsTheDemo(ReadOnlySpan<int> regimes, int calmSteps)
    {
        var history = regimes[..HistoryLength];

        // The calm begins before the history ends, so that the filter has settled by the first live tick.
        var calm = regimes[(HistoryLength - StormLength)..(HistoryLength + calmSteps)];
        var storm = regimes.Slice(HistoryLength + calmSteps, StormLength);
        return !calm.Contains(StormyRegime)
            && storm.Count(StormyRegime) >= FewestStormyInStorm
            && history.Count(StormyRegime) is >= FewestStormyInHistory and <= MostStormyInHistory;
    }
}
