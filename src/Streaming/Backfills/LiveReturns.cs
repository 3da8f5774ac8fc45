using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Streaming.Backfills;

/// <summary>
/// The returns that some symbols have now. Filter keeps only a few, so they come from Recalibrate's checkpoints and
/// from the states after those.
/// </summary>
/// <param name="wanted">The rules of each symbol whose returns are needed.</param>
internal sealed class LiveReturns(Dictionary<string, FilterRules> wanted)
{
    private readonly Dictionary<string, Known> bySymbol = [];

    /// <summary>Recalibrate's settings, or null if that stage has never run.</summary>
    public StoredRefitSettings? RefitSettings { get; private set; }

    /// <summary>Reads up to the present. Later states must be given to <see cref="Take"/>.</summary>
    public void Load(Cluster cluster, TextWriter warnings, CancellationToken cancel)
    {
        using var reader = new LogReader(cluster, cluster.Topics.ViewerGroup, cancel);
        var partitions = wanted
            .Keys.Select(symbol => Librdkafka.PartitionOf(symbol, cluster.Partitions))
            .Distinct()
            .ToList();
        var checkpointedTo = new Dictionary<int, long>();
        var logs = CheckpointViewer.Logs(cluster, reader, Topic.RecalibrateCheckpoints, partitions, cancel);
        foreach (var (partition, log) in logs)
        {
            if (TryLatest(log, warnings) is { } checkpoint)
            {
                RefitSettings = StoredRefitSettings.Of(checkpoint.Snapshot);
                TakeWindows(checkpoint.Snapshot);
                checkpointedTo[partition] = checkpoint.Marker.InputOffset;
            }
        }

        var sinceCheckpoints = cluster.StretchesFrom(Topic.States, checkpointedTo, cancel);
        reader.Read(sinceCheckpoints, record => Take(record.ToReceived(cluster.Topics)));
    }

    /// <summary>Takes in a record of the topic of states.</summary>
    public void Take(Received record)
    {
        if (!wanted.TryGetValue(record.Key ?? "", out var rules))
        {
            return;
        }

        if (StateReturn.TryDecode(record.Value) is not { } state || state.Bar != rules.Bar)
        {
            return;
        }

        var known = bySymbol.GetValueOrDefault(state.Symbol);
        if (known is not null && !state.Id.IsAfter(known.Last))
        {
            return;
        }

        var returns = known?.Last.Epoch == state.Epoch ? known.Returns : new ReturnWindow();
        var heals = known is not null && state.Heals(known.Last);
        returns.AddOrHeal(state.ToObservation(rules.Basket), heals, keep: int.MaxValue);
        bySymbol[state.Symbol] = new Known(state.Id, returns);
    }

    /// <summary>Gives the symbol's returns, and follows it no further.</summary>
    public Observation[] Remove(string symbol)
    {
        wanted.Remove(symbol);
        return bySymbol.Remove(symbol, out var known) ? known.Returns.ToArray() : [];
    }

    /// <summary>A backfill is how a history is put right, so a checkpoint that is not whole must not stop it.</summary>
    private static Checkpoint? TryLatest(CheckpointLog log, TextWriter warnings)
    {
        try
        {
            return log.Latest();
        }
        catch (FatalException error)
        {
            warnings.WriteLine(
                $"warning: some symbols keep only their last {Forecaster.Memory} live returns. {error.Message}"
            );
            return null;
        }
    }

    private void TakeWindows(Snapshot snapshot)
    {
        foreach (var (symbol, bytes) in snapshot.Symbols)
        {
            if (!wanted.TryGetValue(symbol, out var rules))
            {
                continue;
            }

            var window = Binary.Decode(bytes, reader => StoredWindow.Read(symbol, reader));
            if (window.Bar == rules.Bar && Basket.HaveSameColumns(window.Basket, rules.Basket))
            {
                bySymbol[symbol] = new Known(window.Last, window.Returns);
            }
        }
    }

    private sealed record Known(StateId Last, ReturnWindow Returns);
}
