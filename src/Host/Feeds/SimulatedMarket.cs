using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Latent;
using RegimeMonitor.Streaming.Feeds;

namespace RegimeMonitor.Host.Feeds;

/// <summary>A few invented symbols, whose returns are the size of daily ones and come several times a second.</summary>
internal sealed class SimulatedMarket
{
    private const int History = 1500;
    private const int StormLength = 60;

    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(250);

    private readonly List<(string Symbol, IEnumerator<SimulatedReturn> Draws)> symbols;

    public SimulatedMarket()
    {
        (string Symbol, RegimeModel Model)[] models =
        [
            ("SIM-EQUITY", StockIndex),
            ("SIM-CRYPTO", Model(0.018, 0.055, 4, -0.2)),
            ("SIM-OIL", Model(0.013, 0.034, 6, -0.5)),
            ("SIM-GOLD", Model(0.006, 0.015, 6, 0.4)),
            ("SIM-FX", Model(0.0035, 0.009, 9, 0)),
        ];
        symbols =
        [
            .. models.Select(
                (entry, index) => (entry.Symbol, BeforeAStorm(entry.Model, seed: index + 1, calmSteps: 40 + 70 * index))
            ),
        ];
    }

    public static RegimeModel StockIndex { get; } = Model(0.006, 0.018, 7, -0.8);

    public IEnumerable<Tick> Backfill(DateTime now) =>
        Enumerable
            .Range(0, History)
            .SelectMany(step => Draw(now - (History - step) * Step))
            .Select(tick => tick with { History = true });

    public async Task RunAsync(TickFeed feed, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Step);
        while (await timer.WaitForNextTickAsync(stop))
        {
            await feed.SendAsync(Draw(DateTime.UtcNow));
        }
    }

    private static LatentModel Model(double calm, double stormy, double nu, double rho) =>
        new(
            new LatentRegime(0.0002, calm, nu + 2, rho),
            new LatentRegime(0.0002, stormy, nu, rho),
            alpha: 0.995,
            tau: 6
        );

    /// <summary>Skips to where the series has storms to learn from and, once it is live, stays calm for a while and then turns volatile for a while.</summary>
    private static IEnumerator<SimulatedReturn> BeforeAStorm(RegimeModel model, int seed, int calmSteps)
    {
        var regimes = model.Simulate(seed).Take(100_000).Select(draw => draw.Regime).ToArray();
        var storm = Enumerable
            .Range(History + calmSteps, regimes.Length - History - calmSteps - StormLength)
            .First(start =>
                !regimes.AsSpan(start - calmSteps - StormLength, calmSteps + StormLength).Contains(1)
                && regimes.AsSpan(start, StormLength).Count(1) >= 0.9 * StormLength
                && regimes.AsSpan(start - calmSteps - History, History).Count(1) >= History / 5
            );
        return model.Simulate(seed).Skip(storm - calmSteps - History).GetEnumerator();
    }

    private List<Tick> Draw(DateTime time) =>
        symbols.ConvertAll(entry =>
        {
            entry.Draws.MoveNext();
            return new Tick(entry.Symbol, time) { Return = entry.Draws.Current.Value };
        });
}
