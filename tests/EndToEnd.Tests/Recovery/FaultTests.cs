using System.Text.Json.Nodes;
using RegimeMonitor.Filter;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary><c>REGIME_TEST_FAULTS</c> and <c>REGIME_TEST_SEED</c> make a longer or another run.</summary>
public sealed class FaultTests(ITestOutputHelper output) : IDisposable
{
    private static readonly int FaultCount = TestSetting.Number(
        "REGIME_TEST_FAULTS",
        fallback: Enum.GetValues<Fault>().Length
    );
    private static readonly int Seed = TestSetting.Number("REGIME_TEST_SEED", fallback: 1);

    private readonly Scratch scratch = new();

    private string[] Config => ["--config", scratch.Write("config.json", FaultMarket.Config)];

    [Fact]
    public void With_fixed_parameters_the_states_and_alerts_are_those_of_an_undisturbed_run()
    {
        const string Stages = "ingest,filter,alerts";
        string[] arguments = [.. Config, .. Market.FixedParameters];
        using var deployment = new Deployment(withSpare: true);
        var states = deployment.Listen(Topic.States);
        var alerts = deployment.Listen(Topic.Alerts);
        var rejected = deployment.Listen(Topic.Rejected);
        var early = new EarlyAlerts(alerts);
        var run = Disturb(deployment, Stages, arguments, Seed, early.HasPaged);

        using var calm = new UndisturbedRun(Stages, arguments);
        calm.Repeat(run);

        AssertEveryReturnHasOneState(run, calm.States.Records);
        AssertMishapsWereHandled(run, calm.States.States);
        AssertSame(calm.States.Records, states.Drained().Records, run);

        // The undisturbed run gets many bars at once, so it leaves out early alerts by chance.
        Assert.Contains(calm.Alerts.Alerts, alert => alert.Withdraws is [_, ..]);
        AssertSame(EarlyAlerts.AllBut(calm.Alerts), EarlyAlerts.AllBut(alerts.Drained()), run);
        output.WriteLine(early.AssertOnceForEachCrash(run));

        var storedTwice = deployment.Ends(Topic.Ticks).Sum() - run.Ticks.Count;
        AssertRejections(run, calm.Rejected, rejected.Drained(), storedTwice);
    }

    [Fact]
    public void With_recalibration_a_replay_of_the_journal_gives_the_published_states()
    {
        using var deployment = new Deployment(withSpare: true);
        var journal = deployment.Listen(Topic.Journal);
        var states = deployment.Listen(Topic.States);
        string[] arguments = [.. Config, .. Cli.Words("--window 60 --refit-every 60")];
        var run = Disturb(deployment, "ingest,filter,recalibrate", arguments, Seed + 1000, hasPaged: (_, _) => true);

        var partitions = journal.Drained().Records.GroupBy(record => record.Source.Partition);
        var replayed = partitions.SelectMany(partition => ReplayThroughFilter(partition, run.Settings)).ToList();

        AssertEveryReturnHasOneState(run, replayed);
        Assert.InRange(states.Drained().States.DistinctBy(state => state.Version).Count(), 10, int.MaxValue);
        AssertSame(replayed, states.Records, run);
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>The states that one partition of the journal gives, each under the key of its journal record.</summary>
    private static List<Received> ReplayThroughFilter(IEnumerable<Received> journal, FilterSettings settings)
    {
        var noCheckpoint = Snapshot.Empty(settings.ToJson());
        using var filter = new PipelineDriver(new FilterStage(settings).Open(noCheckpoint));
        List<Received> replayed = [];
        foreach (var record in journal)
        {
            var states = filter.Push(record).Where(result => result.Topic == Topic.States);
            replayed.AddRange(states.Select(state => record with { Value = state.Message.Encode() }));
        }

        return replayed;
    }

    /// <summary>Drops exact repeats. A repeat with other content, a gap or a change of order still shows.</summary>
    private static ILookup<string?, string> TextsBySymbol(List<Received> records) =>
        records
            .Select(record => (record.Key, Text: Tap.TextOf(record)))
            .Distinct()
            .ToLookup(record => record.Key, record => Market.WithoutEpoch(record.Text));

    private static bool IsHistory(Received record) => record.Value.AsSpan().IndexOf("\"history\":true"u8) >= 0;

    private static void AssertEveryReturnHasOneState(DisturbedRun run, List<Received> records)
    {
        var bySymbol = records.Select(record => RegimeState.TryDecode(record.Value)!).ToLookup(state => state.Symbol);
        foreach (var (symbol, returns) in run.Market.Returns(run.Ticks))
        {
            var epochs = bySymbol[symbol].GroupBy(state => state.Epoch).ToList();
            var backfills = run.Requests.Count(request => request.Symbol == symbol && request.Entry is BackfillPart);
            Assert.Equal((symbol, backfills + 1, returns), (symbol, epochs.Count, epochs[^1].Count()));
        }
    }

    /// <summary>Two runs could agree and both be wrong. But no bad print or split may show in a quiet symbol.</summary>
    private static void AssertMishapsWereHandled(DisturbedRun run, List<RegimeState> states)
    {
        const double QuietDay = 0.02;
        var bySymbol = states.ToLookup(state => state.Symbol);
        var misclosing = run.Market.Misclosing.SelectMany(feed => bySymbol[feed.Symbol]).ToList();
        Assert.Contains(misclosing, state => state.Healed);
        Assert.All(misclosing.Where(state => !state.Suspect), state =>
            Assert.InRange(state.JudgedReturn, -QuietDay, QuietDay)
        );
        Assert.All(run.Market.Backfilled.SelectMany(feed => bySymbol[feed.Symbol]), state =>
            Assert.InRange(state.Range ?? double.NaN, Math.Abs(state.Return), QuietDay)
        );
    }

    private static List<string> BadPrintsIn(IEnumerable<string> rejections) =>
        [
            .. rejections
                .Select(text => JsonNode.Parse(text)!)
                .Where(rejection => (string?)rejection["reason"] == RejectionReasons.BadPrint)
                .Select(rejection => $"{rejection["symbol"]}: {rejection["detail"]}")
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Runs the stages under faults while ticks and requests flow, and then lets them catch up.</summary>
    private DisturbedRun Disturb(
        Deployment deployment,
        string stages,
        string[] arguments,
        int faultSeed,
        Func<string, DateTime, bool> hasPaged
    )
    {
        using var outside = deployment.FaultsIfAny is null ? new TopicAdmin(deployment.Cluster) : null;
        outside?.CompactCheckpointsEagerly();
        var market = new FaultMarket(Seed);
        var requests = new Requests(deployment.Listen(Topic.Journal));
        var saboteur = new Saboteur(deployment, stages, arguments, faultSeed);
        using var requester = new Requester(deployment, market, requests);
        using var feeder = new Feeder(deployment, market, hasPaged);
        saboteur.Strike(FaultCount, beforeEach: requester.SendRequests);

        // A short run strikes only Filter, so each other stage is killed once as well.
        requester.SendRequests();
        foreach (var stage in stages.Split(',').Except(["filter"]))
        {
            saboteur.Strike(Fault.Kill, stage);
        }

        deployment.Settle(stages);
        feeder.Dispose();
        deployment.Flush();
        var run = new DisturbedRun(market, feeder.Sent, requests.All(), saboteur, requester.Settings);
        requests.WaitUntilDone(run.Requests);
        deployment.Settle(stages);
        Eventually.True(
            () => market.Crashing.All(feed => feed.Crashes.All(time => hasPaged(feed.Symbol, time))),
            () => deployment.Logs
        );

        if (outside is not null)
        {
            Eventually.True(() => outside.CountRemoved(Topic.FilterCheckpoints) > 0);
            output.WriteLine($"Compaction removed {outside.CountRemoved(Topic.FilterCheckpoints)} of Filter's records");
        }

        output.WriteLine(run.ToString());
        return run;
    }

    private void AssertSame(List<Received> expected, List<Received> actual, DisturbedRun run)
    {
        var wanted = TextsBySymbol(expected);
        var found = TextsBySymbol(actual);
        Assert.Equal(wanted.Count, found.Count);
        Assert.All(wanted, symbol => Assert.Equal(symbol, found[symbol.Key]));

        // Only an owner that lives on can write after its successor has looked, and only what it had queued. That is
        // a second of the feed, and the one backfill that the fault was aimed at.
        var ownersThatLivedOn = run.Saboteur.Done.Count(fault => fault is Fault.Freeze or Fault.BrokerOutage);
        var longestHistory = run.Market.Backfilled.Max(feed => feed.Returns);
        var repeats = actual.Count - expected.Count;
        var repeatsOfHistory = actual.Count(IsHistory) - expected.Count(IsHistory);
        output.WriteLine(
            $"{expected.Count} records on {actual[0].Source.Topic}, {repeats} repeats, {repeatsOfHistory} of history"
        );
        Assert.InRange(repeats - repeatsOfHistory, 0, ownersThatLivedOn * Feeder.TicksPerSecond);
        Assert.InRange(repeatsOfHistory, 0, ownersThatLivedOn * longestHistory);
    }

    /// <summary>
    /// If the feeder retries a batch after an outage, the embedded broker stores it twice. Only those ticks and the bad
    /// prints may be rejected.
    /// </summary>
    private void AssertRejections(DisturbedRun run, Tap expected, Tap actual, long storedTwice)
    {
        var rejections = actual.Texts.Distinct().ToList();
        var badPrints = BadPrintsIn(rejections);
        output.WriteLine($"{rejections.Count} rejections, of which {badPrints.Count} are bad prints");
        Assert.Equal(BadPrintsIn(expected.Texts), badPrints);
        Assert.Equal(storedTwice, rejections.Count - badPrints.Count);
        foreach (var feed in run.Market.WithSessions)
        {
            var ofSymbol = string.Concat(badPrints.Where(text => text.Split(':')[0] == feed.Symbol));
            Assert.All(feed.BadPrints, time => Assert.Contains(Times.Format(time), ofSymbol, StringComparison.Ordinal));
        }
    }
}
