using RegimeMonitor.Analysis.Backfills;
using RegimeMonitor.Filter;
using RegimeMonitor.Streaming.Backfills;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>
/// Backfills symbols and announces splits while the feed runs. It writes the entries that the commands would, since a
/// command takes so long to start that no fault could be aimed at its request.
/// </summary>
internal sealed class Requester(Deployment deployment, FaultMarket market, Requests requests) : IDisposable
{
    private readonly Publisher publisher = new(deployment.Cluster, CancellationToken.None);
    private readonly Dictionary<string, BackfillPart> lastBackfills = [];
    private int turn;

    /// <summary>The settings that Filter runs with. It must have written a checkpoint.</summary>
    public FilterSettings Settings => field ??= ReadSettings();

    /// <summary>Announces one split and begins one backfill. The journal has both when this returns.</summary>
    public void SendRequests()
    {
        turn++;
        var splitting = market.WithSessions[7 * turn % market.WithSessions.Count];
        splitting.SplitUnmarked(split => Send(splitting.Symbol, new SplitAnnounced(-turn, Member: null, split)));
        Backfill(market.Backfilled[turn % market.Backfilled.Count]);
    }

    public void Dispose() => publisher.Dispose();

    private void Backfill(SessionFeed feed)
    {
        // How much of an overtaken backfill gets published is a matter of chance.
        if (lastBackfills.TryGetValue(feed.Symbol, out var last) && requests.AnswerTo(feed.Symbol, last) is null)
        {
            return;
        }

        var rules = Settings.Symbols.For(feed.Symbol);
        var history = NewHistory.OfSymbol(feed.NewHistory(), live: [], rules, DateTime.UtcNow);
        var part = Assert.Single(BackfillParts.Of(turn, history, rules));
        lastBackfills[feed.Symbol] = part;
        Send(feed.Symbol, part);
    }

    /// <summary>No fault begins before this returns, so the broker never stores a request twice.</summary>
    private void Send(string symbol, JournalEntry request)
    {
        publisher.Send(new OutputRecord(Topic.Journal, symbol, request));
        publisher.Acknowledged().WaitAsync(Eventually.Limit).GetAwaiter().GetResult();
    }

    private FilterSettings ReadSettings()
    {
        var cluster = deployment.Cluster;
        using var reader = new LogReader(cluster, cluster.Topics.ViewerGroup, CancellationToken.None);
        var checkpoints = CheckpointViewer.All(cluster, reader, Topologies.Filter, CancellationToken.None);
        return FilterSettings.Of(checkpoints.First().Value.Snapshot);
    }
}
