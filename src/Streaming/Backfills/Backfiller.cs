using System.Diagnostics;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Feeds;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Backfills;

/// <summary>Sends new histories to a running monitor, a few symbols at a time, and follows each to its end.</summary>
internal sealed class Backfiller : IDisposable
{
    // A symbol has no figures from its new epoch until its first fit, so the others wait with their old history.
    private const int MostUnpublished = 8;
    private const int MostUnfitted = 24;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan TimeToStart = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PatienceWithFilter = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan PatienceWithFits = TimeSpan.FromMinutes(5);

    private readonly Cluster cluster;
    private readonly TextWriter warnings;
    private readonly CancellationToken stop;
    private readonly TopicFollower follower;
    private readonly Publisher publisher;
    private readonly IFeedPacer pacer;

    private readonly Dictionary<string, BackfillJob> jobs = [];
    private readonly Stopwatch sinceProgress = new();
    private bool hasGivenUpFits;

    /// <param name="cluster">Where the monitor runs.</param>
    /// <param name="warnings">Gets a line when a stage has stopped, or its checkpoint cannot be read.</param>
    /// <param name="stop">Ends any wait. Each symbol then has its old history, or will get its new one.</param>
    public Backfiller(Cluster cluster, TextWriter warnings, CancellationToken stop)
    {
        this.cluster = cluster;
        this.warnings = warnings;
        this.stop = stop;
        follower = new TopicFollower(cluster, stop, (Topic.Journal, 0), (Topic.States, 0), (Topic.Parameters, 0));
        publisher = new Publisher(cluster, stop);
        pacer = cluster.Kind.CreateFeedPacer(cluster, warnings);
    }

    /// <summary>Whether a symbol is followed until it has a fit of its new history.</summary>
    public required bool WaitsForFits { get; init; }

    private bool HasRoom => jobs.Count < MostUnfitted && jobs.Values.Count(job => !job.IsAnswered) < MostUnpublished;

    /// <summary>Gives each symbol's result as it ends.</summary>
    /// <exception cref="FatalException">Filter does not answer.</exception>
    public IEnumerable<BackfillResult> Run(IReadOnlyList<BackfillTarget> targets)
    {
        var live = LoadLiveReturns(targets);
        var unsent = new Queue<BackfillTarget>(targets);
        while (unsent.Count > 0 || jobs.Count > 0)
        {
            while (HasRoom && unsent.TryDequeue(out var target))
            {
                if (TrySend(target, live) is { } failure)
                {
                    yield return failure;
                }
            }

            Listen(live);
            foreach (var result in TakeEnded())
            {
                yield return result;
            }
        }
    }

    public void Dispose()
    {
        pacer.Dispose();
        publisher.Dispose();
        follower.Dispose();
    }

    /// <summary>A monitor that has just been started may not have Recalibrate's first checkpoints yet.</summary>
    private LiveReturns LoadLiveReturns(IReadOnlyList<BackfillTarget> targets)
    {
        var live = new LiveReturns(targets.ToDictionary(target => target.Symbol, target => target.Rules));
        var waiting = Stopwatch.StartNew();
        live.Load(cluster, warnings, stop);
        while (WaitsForFits && live.RefitSettings is null && waiting.Elapsed < TimeToStart)
        {
            stop.WaitHandle.WaitOne(PollInterval);
            live.Load(cluster, TextWriter.Null, stop);
        }

        return live;
    }

    /// <summary>Gives a result only if the history cannot be made.</summary>
    private BackfillResult? TrySend(BackfillTarget target, LiveReturns live)
    {
        var minReturns = WaitsForFits && !hasGivenUpFits ? live.RefitSettings?.MinReturns?.For(target.Symbol) : null;
        var job = new BackfillJob(target.Symbol, minReturns);
        try
        {
            var history = target.Build(live.Remove(target.Symbol));
            Send(target.Symbol, BackfillParts.Of(job.Request, history, target.Rules));
        }
        catch (InputException error)
        {
            return new BackfillResult(target.Symbol) { Reason = error.Message };
        }

        jobs[target.Symbol] = job;
        sinceProgress.Restart();
        return null;
    }

    private void Send(string symbol, List<BackfillPart> parts)
    {
        foreach (var part in parts)
        {
            if (part.Index > 0)
            {
                pacer.WaitForStages(allowedLag: 0, stop);
            }

            publisher.Send(new OutputRecord(Topic.Journal, symbol, part));
            publisher.ConfirmAsync(stop).Join();
        }
    }

    /// <summary>Takes in what the monitor publishes, for a short while.</summary>
    private void Listen(LiveReturns live)
    {
        var listening = Stopwatch.StartNew();
        while (listening.Elapsed < PollInterval && follower.Poll(PollInterval) is { } record)
        {
            if (jobs.TryGetValue(record.Key ?? "", out var job))
            {
                Tell(job, record);
            }
            else if (record.Topic == Topic.States)
            {
                live.Take(record);
            }
        }

        stop.ThrowIfCancellationRequested();
    }

    private void Tell(BackfillJob job, Received record)
    {
        if (record.Topic == Topic.Parameters)
        {
            job.Take(FitDocument.TryDecode(record.Value));
        }
        else if (record.Topic == Topic.Journal)
        {
            var entry = JournalFormat.TryDecode(record.Key!, record.Value);
            job.Take(entry);
            if (entry is BackfillContinued or RequestAnswered or FitProposed or FitDeclined)
            {
                sinceProgress.Restart();
            }
        }
    }

    private List<BackfillResult> TakeEnded()
    {
        if (sinceProgress.Elapsed > PatienceWithFilter && jobs.Values.Any(job => !job.IsAnswered))
        {
            throw new FatalException(
                "Filter does not answer. The histories that were sent are in the journal, and take effect when it "
                    + "runs. The other symbols have their old ones, so run the backfill again then."
            );
        }

        hasGivenUpFits |= jobs.Count > 0 && sinceProgress.Elapsed > PatienceWithFits;
        var ended = new List<BackfillResult>();
        foreach (var job in jobs.Values)
        {
            var result = job.Result() ?? (hasGivenUpFits && job.IsAnswered ? job.GiveUpFit() : null);
            if (result is not null)
            {
                ended.Add(result);
            }
        }

        ended.ForEach(result => jobs.Remove(result.Symbol));
        return ended;
    }
}
