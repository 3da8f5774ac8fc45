using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Upgrade;

/// <summary>The release runs every stage and is killed. Today's build then carries on from the same broker.</summary>
internal sealed class UpgradeRun : IDisposable
{
    // The hours of the market at which things happen. The feed pauses at each fit, so that its window is known.
    public const int ReleaseFit = UpgradeMarket.FirstFitAt;
    public const int ReleaseRefit = ReleaseFit + UpgradeMarket.RefitEvery;
    public const int TodaysRefit = ReleaseRefit + UpgradeMarket.RefitEvery;
    public const int LastPublished = ReleaseRefit + 30;
    public const int WrongPricesOfRelease = LastCheckpoint + 5;
    public const int WrongPricesOfToday = TodayStarts + 5;
    private const int LastCheckpoint = ReleaseRefit + 10;
    private const int LastJournalled = ReleaseRefit + 35;
    private const int TodayStarts = ReleaseRefit + 40;
    private const int End = TodaysRefit + 30;

    private const string Publishers = "ingest,filter,alerts";
    private const string Consumers = $"{Publishers},recalibrate";
    private const string EveryStage = $"{Consumers},web";

    private static readonly Topic[] Checkpoints =
    [
        Topic.FilterCheckpoints,
        Topic.AlertsCheckpoints,
        Topic.RecalibrateCheckpoints,
    ];

    private readonly Installation installation = new();

    private Deployment Deployment => installation.Deployment;

    private UpgradeMarket Feed => installation.Feed;

    /// <summary>What the release publishes for the same ticks if nothing stops it, and nothing is refitted.</summary>
    public static Published Undisturbed()
    {
        using var installation = new Installation();
        installation.Start(Publishers);
        installation.Feed.PinParameters();
        installation.Feed.SendUntil(End);
        return installation.Settled(Publishers);
    }

    /// <summary>What comes of the same ticks if every stage but Filter has been upgraded.</summary>
    public static Published WithFilterOfRelease()
    {
        using var run = new UpgradeRun();
        run.installation.Start("filter");
        run.Feed.PinParameters();
        run.Deployment.Program = Cli.TodaysProgram;
        run.installation.Start("ingest,recalibrate,alerts,web");
        run.SendUntilFit(ReleaseFit);
        run.Feed.SendUntil(End);
        return run.installation.Settled(Publishers);
    }

    public static UpgradeOutcome Upgraded()
    {
        using var run = new UpgradeRun();
        var atCheckpoint = run.RunReleaseToCheckpoint();

        // With its input gone, a build that does not restore the checkpoints has nothing to rebuild its state from.
        run.Deployment.Expire(Topic.Ticks, Topic.Journal, Topic.States);
        run.KillReleaseBeyondCheckpoint(atCheckpoint);
        return run.CarryOnWithTodaysBuild(atCheckpoint);
    }

    public void Dispose() => installation.Dispose();

    /// <summary>An orderly stop makes every stage write a checkpoint. Recalibrate would wait a minute.</summary>
    private Published RunReleaseToCheckpoint()
    {
        var release = installation.Start(EveryStage);
        Feed.PinParameters();
        SendUntilFit(ReleaseFit);
        SendUntilFit(ReleaseRefit);
        Feed.SendUntil(LastCheckpoint);
        var published = installation.Settled(Consumers);
        release.Terminate();
        release.Succeeds();
        return published;
    }

    /// <summary>
    /// Leaves states and alerts that no checkpoint covers, and behind them journal records that have no states yet.
    /// Stuck topics make sure of both, however fast or slow the machine is.
    /// </summary>
    private void KillReleaseBeyondCheckpoint(Published atCheckpoint)
    {
        var release = installation.Start(EveryStage);
        SetStuck(Checkpoints, isStuck: true);
        Feed.SendUntil(LastPublished);
        installation.WaitUntil(published =>
            UpgradeMarket.Hourly.All(symbol => published.States(symbol).Count == LastPublished)
            && UpgradeMarket.Fixed.Any(symbol => published.Alerts(symbol).Count > atCheckpoint.Alerts(symbol).Count)
        );

        SetStuck([Topic.States], isStuck: true);
        var journalled = Deployment.Ends(Topic.Journal).Sum();
        Feed.SendUntil(LastJournalled);
        Eventually.True(() => Deployment.Ends(Topic.Journal).Sum() > journalled, () => Deployment.Logs);

        release.Kill();
        SetStuck([.. Checkpoints, Topic.States], isStuck: false);
    }

    private UpgradeOutcome CarryOnWithTodaysBuild(Published atCheckpoint)
    {
        Feed.SendUntil(TodayStarts);
        Deployment.Program = Cli.TodaysProgram;
        var today = installation.Start(EveryStage);
        SendUntilFit(TodaysRefit);
        Feed.SendUntil(End);
        var atEnd = installation.Settled(Consumers);

        return new UpgradeOutcome(
            atCheckpoint,
            atEnd,
            Rejections: installation.Rejections,
            InputLosses: today.Metric("regime_input_losses_total"),
            Pages: UpgradeMarket.All.ToDictionary(symbol => symbol, symbol => LatestPage(today, atEnd, symbol)),
            Histories: UpgradeMarket.All.ToDictionary(symbol => symbol, symbol => History(today, symbol))
        );
    }

    private static JsonNode LatestPage(Cli web, Published published, string symbol)
    {
        var path = $"/api/symbols/{symbol}";
        var latest = published.States(symbol)[^1].Sequence;
        Eventually.True(() => (long?)web.Api(path)["state"]?["sequence"] == latest, () => web.Get(path).Body);
        return web.Api(path);
    }

    private static JsonNode History(Cli web, string symbol) => web.Api($"/api/symbols/{symbol}/history");

    private void SendUntilFit(int hour)
    {
        Feed.SendUntil(hour);
        installation.WaitUntil(published =>
            UpgradeMarket.Refitted.All(symbol => published.Fits(symbol).Exists(fit => fit.FromSequence > hour))
        );
    }

    private void SetStuck(Topic[] topics, bool isStuck)
    {
        foreach (var topic in topics)
        {
            Deployment.Faults.SetStuck(topic, isStuck);
        }
    }
}
