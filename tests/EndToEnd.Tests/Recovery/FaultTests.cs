using System.Globalization;
using RegimeMonitor.Filter;

namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary><c>REGIME_TEST_FAULTS</c> and <c>REGIME_TEST_SEED</c> make a longer or another run.</summary>
public sealed class FaultTests(ITestOutputHelper output)
{
    private static readonly int FaultCount = Setting("REGIME_TEST_FAULTS", fallback: Enum.GetValues<Fault>().Length);
    private static readonly int Seed = Setting("REGIME_TEST_SEED", fallback: 1);

    [Fact]
    public void With_fixed_parameters_the_states_and_alerts_are_those_of_an_undisturbed_run()
    {
        const string Stages = "ingest,filter,alerts";
        string[] arguments = ["--parameters", Market.Parameters];
        using var deployment = new Deployment(withSpare: true);
        var states = deployment.Listen(Topic.States);
        var alerts = deployment.Listen(Topic.Alerts);
        var rejected = deployment.Listen(Topic.Rejected);
        var (ticks, faults) = Disturb(deployment, Stages, arguments, Seed);

        using var calm = new Deployment();
        var calmStates = calm.Listen(Topic.States);
        var calmAlerts = calm.Listen(Topic.Alerts);
        calm.Run(Stages, arguments).Ready();

        // The ticks go in chunks, since the embedded broker keeps only the last records of a partition.
        foreach (var chunk in ticks.Chunk(8000))
        {
            calm.Send(chunk);
            calm.Settle(Stages);
            calmStates.Drained();
        }

        Assert.Equal(ticks.Count - Feeder.TicksWithNoReturn, calmStates.Count);
        Assert.NotEmpty(calmAlerts.Drained().Records);
        AssertSame(calmStates.Records, states.Drained(), faults);
        AssertSame(calmAlerts.Records, alerts.Drained(), faults);

        // If the feeder retries a batch after an outage, the embedded broker stores it twice. Only those ticks may be
        // rejected.
        var storedTwice = deployment.Ends(Topic.Ticks).Sum() - ticks.Count;
        output.WriteLine($"{rejected.Drained().Count} rejections");
        Assert.Equal(storedTwice, rejected.Texts.Distinct().Count());
    }

    [Fact]
    public void With_recalibration_a_replay_of_the_journal_gives_the_published_states()
    {
        using var deployment = new Deployment(withSpare: true);
        var journal = deployment.Listen(Topic.Journal);
        var states = deployment.Listen(Topic.States);
        var arguments = Cli.Words("--window 60 --refit-every 60");
        var (ticks, faults) = Disturb(deployment, "ingest,filter,recalibrate", arguments, Seed + 1000);

        var partitions = journal.Drained().Records.GroupBy(record => record.Source.Partition);
        var replayed = partitions.SelectMany(ReplayThroughFilter).ToList();

        Assert.Equal(ticks.Count - Feeder.TicksWithNoReturn, replayed.Count);
        Assert.InRange(states.Drained().States.DistinctBy(state => state.Version).Count(), 10, int.MaxValue);
        AssertSame(replayed, states, faults);
    }

    private static int Setting(string name, int fallback)
    {
        var text = Environment.GetEnvironmentVariable(name);
        return text is null ? fallback : int.Parse(text, CultureInfo.InvariantCulture);
    }

    /// <summary>The states that one partition of the journal gives, each under the key of its journal record.</summary>
    private static List<Received> ReplayThroughFilter(IEnumerable<Received> journal)
    {
        var noCheckpoint = Snapshot.Empty(new FilterSettings().ToJson());
        using var filter = new PipelineDriver(new FilterStage(new FilterSettings()).Open(noCheckpoint));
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

    /// <summary>Runs the stages under faults while ticks flow, and then lets them catch up.</summary>
    private (List<Tick> Ticks, List<Fault> Faults) Disturb(
        Deployment deployment,
        string stages,
        string[] arguments,
        int faultSeed
    )
    {
        using var outside = deployment.FaultsIfAny is null ? new TopicAdmin(deployment.Cluster) : null;
        outside?.CompactCheckpointsEagerly();
        var saboteur = new Saboteur(deployment, stages, arguments, faultSeed);
        using var feeder = new Feeder(deployment, Seed);
        saboteur.Strike(FaultCount);

        // A short run strikes only Filter, so each other stage is killed once as well.
        foreach (var stage in stages.Split(',').Except(["filter"]))
        {
            saboteur.Strike(Fault.Kill, stage);
        }

        deployment.Settle(stages);
        feeder.Dispose();
        deployment.Flush();
        deployment.Settle(stages);

        if (outside is not null)
        {
            Eventually.True(() => outside.CountRemoved(Topic.FilterCheckpoints) > 0);
            output.WriteLine($"Compaction removed {outside.CountRemoved(Topic.FilterCheckpoints)} of Filter's records");
        }

        var tally = string.Join(", ", saboteur.Done.CountBy(fault => fault));
        output.WriteLine($"{feeder.Sent.Count} ticks, {saboteur.Done.Count} faults: {tally}");
        return (feeder.Sent, saboteur.Done);
    }

    private void AssertSame(List<Received> expected, Tap actual, List<Fault> faults)
    {
        var wanted = TextsBySymbol(expected);
        var found = TextsBySymbol(actual.Records);
        Assert.Equal(wanted.Count, found.Count);
        Assert.All(wanted, symbol => Assert.Equal(symbol, found[symbol.Key]));

        // Only an owner that lives on can write after its successor has looked, and only what it had queued.
        var ownersThatLivedOn = faults.Count(fault => fault is Fault.Freeze or Fault.BrokerOutage);
        var repeats = actual.Count - expected.Count;
        output.WriteLine($"{expected.Count} records on {actual.Records[0].Source.Topic}, {repeats} repeats");
        Assert.InRange(repeats, 0, ownersThatLivedOn * Feeder.TicksPerSecond);
    }
}
