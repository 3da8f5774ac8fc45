using RegimeMonitor.Alerts;
using RegimeMonitor.Filter;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Models;
using RegimeMonitor.Recalibrate;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Benchmarks;

/// <summary>Writes the checkpoints that a long backfill would leave, without its millions of ticks.</summary>
internal static class FullWindows
{
    public const int Length = 2500;

    private const long Epoch = 1;

    public static void Store(Deployment deployment, List<string> symbols)
    {
        var summary = SummaryOfOneFit();
        var symbolsByPartition = symbols.ToLookup(symbol =>
            Librdkafka.PartitionOf(symbol, deployment.Cluster.Partitions)
        );
        for (var partition = 0; partition < deployment.Cluster.Partitions; partition++)
        {
            var stores = new Stores();
            foreach (var symbol in symbolsByPartition[partition])
            {
                var seed = symbols.BinarySearch(symbol, StringComparer.Ordinal);
                var adoption = stores.Backfill(symbol, seed, summary);
                deployment.Publisher.Send(new OutputRecord(Topic.Parameters, symbol, adoption));
            }

            var alertSettings = new AlertsStage(new AlertRules(), metrics: null!).Settings;
            Write(deployment, partition, Topologies.Filter, new FilterSettings().ToJson(), stores.Filters);
            Write(deployment, partition, Topologies.Recalibrate, "{}", stores.Windows);
            Write(deployment, partition, Topologies.Alerts, alertSettings, stores.Watches);
        }

        deployment.Flush();
    }

    /// <summary>Every symbol gets this summary, so that its announcement has a real one's size.</summary>
    private static FitSummary SummaryOfOneFit()
    {
        var returns = Market.Returns("").Take(Length).Select(tick => tick.Return!.Value);
        return FitSummary.Of(ModelFamilies.Fit([.. returns]), Market.Day(0), Market.Day(Length));
    }

    private static void Write(Deployment deployment, int partition, Topology stage, string settings, ISymbolStore store)
    {
        var marker = new Marker
        {
            InputOffset = 0,
            OutputOffsets = stage.Derived.ToDictionary(topic => topic, _ => 0L),
            PartitionCount = deployment.Cluster.Partitions,
        };
        var planner = new CheckpointPlanner(
            generation: 0,
            found: [],
            CommonState.EncodeSettings(settings),
            eviction: null
        );
        var plan = planner.Plan(store, shared: [], marker);
        deployment.Publisher.Send(stage.Checkpoints!.Value, partition, CheckpointKey.Claim, CheckpointFormat.Claim);
        foreach (var (key, value) in plan.Symbols.Append(plan.Marker))
        {
            deployment.Publisher.Send(stage.Checkpoints!.Value, partition, key.ToString(), value);
        }
    }

    /// <summary>What the three stages with state keep for one partition.</summary>
    private sealed class Stores
    {
        public SymbolStore<SymbolFilter> Filters { get; } = Empty<SymbolFilter>();

        public SymbolStore<SymbolWindow> Windows { get; } = Empty<SymbolWindow>();

        public SymbolStore<SymbolWatch> Watches { get; } = Empty<SymbolWatch>();

        /// <summary>Gives a symbol its returns and parameters of its own, and returns their announcement.</summary>
        public FitDocument Backfill(string symbol, int seed, FitSummary summary)
        {
            var filter = Filters.Put(symbol, SymbolFilter.Begin(symbol, Epoch, new FilterRules()));
            var window = Windows.Put(symbol, new SymbolWindow(symbol, Epoch, new RefitPolicy()));
            var watch = Watches.Put(symbol, new SymbolWatch(symbol, Epoch, new AlertRules()));

            var random = new Random(seed);
            for (var day = 0; day < Length; day++)
            {
                var tick = new Tick(symbol, Market.Day(day)) { Return = 0.02 * (random.NextDouble() - 0.5) };
                window.Add(filter.Accept(tick)[0], DateTime.UtcNow);
            }

            var parameters = new ParameterSet(SimulatedMarket.StockIndex.Rescale(1 + seed / 1e5));
            var adoption = filter.States.Adopt(FitDocument.Of(parameters, summary), asOf: Length, pin: false);
            window.Adopted(adoption);
            window.EndFit(window.Request(), FitOutcome.Accept(adoption), DateTime.UtcNow);
            watch.Observe(adoption.State!);
            return adoption;
        }

        private static SymbolStore<T> Empty<T>()
            where T : class, IStorable => new(Snapshot.Empty(""), (_, _) => throw new InvalidOperationException());
    }
}
