using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Filter;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Commands.Live;

/// <summary>
/// The bars, zones and baskets that the monitor really uses. They come from Filter's checkpoints, so a command needs
/// no copy of the config file, and cannot be given the wrong one.
/// </summary>
internal sealed class RunningFilter(BySymbol<FilterRules> rules)
{
    // A monitor that has just been started writes its first checkpoints within seconds.
    private const int MostAttempts = 60;
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);

    private readonly ILookup<string, string> basketsByColumn = BasketSettings.ByColumn(rules);

    /// <exception cref="InputException">Filter has never run, or is of a release that lacks these requests.</exception>
    public static async Task<RunningFilter> ReadAsync(Cluster cluster, CancellationToken stop)
    {
        using var reader = new LogReader(cluster, cluster.Topics.ViewerGroup, stop);
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            // Any one partition has the settings, but all are read, since an older release may still own some.
            var checkpoints = CheckpointViewer.All(cluster, reader, Topologies.Filter, stop);
            var stored = checkpoints
                .Select(entry => (entry.Value.Snapshot.Format, entry.Value.Snapshot.Settings))
                .ToList();
            if (stored.Exists(partition => partition.Format == 1))
            {
                throw new InputException("Filter is of an older release, which this would stop. Upgrade it first.");
            }

            if (stored.Count == cluster.Partitions)
            {
                return new RunningFilter(FilterSettings.FromJson(stored[0].Settings).Symbols);
            }

            await Task.Delay(RetryDelay, stop);
        }

        throw new InputException("Filter has not run under this --prefix. Start the monitor first.");
    }

    public FilterRules RulesOf(string symbol) => rules.For(symbol);

    public TradingHours HoursOf(string symbol) => RulesOf(symbol).HoursOfBars();

    /// <summary>The names of the baskets that have any of these symbols as a member or a factor.</summary>
    public IEnumerable<string> BasketsWith(IEnumerable<string> symbols) =>
        symbols.SelectMany(symbol => basketsByColumn[symbol]).Distinct();
}
