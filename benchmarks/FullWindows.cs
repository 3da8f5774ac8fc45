using RegimeMonitor.Alerts;
using RegimeMonitor.Filter;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Models;
using RegimeMonitor.Recalibrate;
using RegimeMonitor.Streaming.Checkpoints;

namespace RegimeMonitor.Benchmarks;

/// <summary>Writes the checkpoints that a long backfill would leave, without its 25 million ticks and 10,000 fits.</summary>
internal static class FullWindows
{
    public const int Length = 2500;

    public static void Store(Deployment deployment, List<string> symbols)
    {
        var summary = FitSummary.Of(
            ModelFamilies.Fit([.. Market.Returns("").Take(Length).Select(tick => tick.Return!.Value)]),
            Market.Day(0),
            Market.Day(Length)
        );
        var partitions = PartitionsOf(deployment, symbols);
        for (var partition = 0; partition < deployment.Cluster.Partitions; partition++)
        {
            var (filters, windows, watches) = (Empty<SymbolFilter>(), Empty<SymbolWindow>(), Empty<SymbolWatch>());
            foreach (var symbol in partitions[partition])
            {
                var seed = symbols.BinarySearch(symbol, StringComparer.Ordinal);
                var filter = filters.Put(symbol, SymbolFilter.Begin(symbol, 1, new FilterRules()));
                var window = windows.Put(symbol, new SymbolWindow(symbol, 1, new RefitPolicy()));
                var random = new Random(seed);
                for (var day = 0; day < Length; day++)
                {
                    window.Add(
                        filter.Accept(
                            new Tick(symbol, Market.Day(day)) { Return = 0.02 * (random.NextDouble() - 0.5) }
                        )[0],
                        DateTime.UtcNow
                    );
                }

                var adoption = filter.States.Adopt(
                    FitDocument.Of(new ParameterSet(SimulatedMarket.StockIndex.Rescale(1 + seed / 1e5)), summary),
                    Length,
                    pin: false
                );
                window.Adopted(adoption);
                window.Attempted(
                    window.Request(),
                    new FitOutcome(FitOutcome.Accepted, adoption, null),
                    DateTime.UtcNow
                );
                watches.Put(symbol, new SymbolWatch(symbol, 1, new AlertRules())).Observe(adoption.State!);
                deployment.Publisher.Send(new OutputRecord(Topic.Parameters, symbol, adoption));
            }

            Write(deployment, partition, Topologies.Filter, new FilterSettings().ToJson(), filters);
            Write(deployment, partition, Topologies.Recalibrate, "{}", windows);
            Write(deployment, partition, Topologies.Alerts, new AlertsStage(new AlertRules(), null!).Settings, watches);
        }

        deployment.Flush();
    }

    private static SymbolStore<T> Empty<T>()
        where T : class, IStorable => new(Snapshot.Empty(""), (_, _) => throw new InvalidOperationException());

    /// <summary>Asks the real partitioner, through a topic that no stage reads.</summary>
    private static ILookup<int, string> PartitionsOf(Deployment deployment, List<string> symbols)
    {
        symbols.ForEach(symbol => deployment.Publisher.Send(Topic.Rejected, null, symbol, []));
        using var tap = new Tap(deployment, Topic.Rejected);
        return tap.WaitFor(symbols.Count).Records.ToLookup(record => record.Source.Partition, record => record.Key!);
    }

    private static void Write(Deployment deployment, int partition, Topology stage, string settings, ISymbolStore store)
    {
        var plan = new CheckpointPlanner(0, [], null).Plan(
            store,
            new Marker
            {
                InputOffset = 0,
                SideOffset = 0,
                OutputOffsets = stage.Derived.ToDictionary(topic => topic, _ => 0L),
                SymbolCount = store.Symbols.Count,
                PartitionCount = deployment.Cluster.Partitions,
                Settings = settings,
                Shared = [],
            }
        );
        foreach (var (key, value) in plan.Symbols.Append(plan.Marker))
        {
            deployment.Publisher.Send(stage.Checkpoints!.Value, partition, key.ToString(), value);
        }
    }
}
