using System.Globalization;
using System.Text;
using RegimeMonitor.Filter;

namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary><c>REGIME_TEST_FAULTS</c> and <c>REGIME_TEST_SEED</c> make a longer or another run.</summary>
public sealed class FaultTests(ITestOutputHelper output)
{
    private static readonly int Faults = Setting("REGIME_TEST_FAULTS", Enum.GetValues<Fault>().Length);
    private static readonly int Seed = Setting("REGIME_TEST_SEED", 1);

    [Fact]
    public void With_fixed_parameters_the_states_and_alerts_are_those_of_an_undisturbed_run()
    {
        const string Stages = "ingest,filter,alerts";
        string[] arguments = ["--parameters", Market.Parameters];
        using var deployment = new Deployment(withSpare: true);
        var (states, alerts, rejected) = (
            deployment.Listen(Topic.States),
            deployment.Listen(Topic.Alerts),
            deployment.Listen(Topic.Rejected)
        );
        var (ticks, faults) = Disturb(deployment, Stages, arguments);

        using var calm = new Deployment();
        var (calmStates, calmAlerts) = (calm.Listen(Topic.States), calm.Listen(Topic.Alerts));
        calm.Run(Stages, arguments).Ready();
        foreach (var chunk in ticks.Chunk(8000))
        {
            calm.Send(chunk);
            calm.Settle(Stages);
            calmStates.Drained();
        }

        Assert.Equal(ticks.Count - 25, calmStates.Count);
        Assert.NotEmpty(calmAlerts.Drained().Records);
        AssertSame(calmStates.Records, states.Drained(), faults);
        AssertSame(calmAlerts.Records, alerts.Drained(), faults);

        // The embedded broker stores a batch twice if the feeder retries it after an outage. Only those ticks may be rejected.
        output.WriteLine($"{rejected.Drained().Count} rejections");
        Assert.Equal(deployment.Ends(Topic.Ticks).Sum() - ticks.Count, rejected.Texts.Distinct().Count());
    }

    [Fact]
    public void With_recalibration_a_replay_of_the_journal_gives_the_published_states()
    {
        using var deployment = new Deployment(withSpare: true);
        var (journal, states) = (deployment.Listen(Topic.Journal), deployment.Listen(Topic.States));
        var (ticks, faults) = Disturb(
            deployment,
            "ingest,filter,recalibrate",
            ["--window", "60", "--refit-every", "60"],
            Seed + 1000
        );

        var replayed = journal
            .Drained()
            .Records.GroupBy(record => record.Source.Partition)
            .SelectMany(partition =>
            {
                using var filter = new PipelineDriver(
                    new FilterPipeline(Snapshot.Empty(new FilterSettings().ToJson()), latestWatermark: () => null)
                );
                return partition
                    .SelectMany(record =>
                        filter
                            .Push(record)
                            .Where(result => result.Topic == Topic.States)
                            .Select(state => record with { Value = state.Message.Encode() })
                            .ToList()
                    )
                    .ToList();
            })
            .ToList();

        Assert.Equal(ticks.Count - 25, replayed.Count);
        Assert.InRange(states.Drained().States.DistinctBy(state => state.Version).Count(), 10, int.MaxValue);
        AssertSame(replayed, states, faults);
    }

    private static int Setting(string name, int standard) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : standard;

    private (List<Tick> Ticks, List<Fault> Faults) Disturb(
        Deployment deployment,
        string stages,
        string[] arguments,
        int? seed = null
    )
    {
        var saboteur = new Saboteur(deployment, stages, arguments, seed ?? Seed);
        using var feeder = new Feeder(deployment, Seed);
        saboteur.Strike(Faults);
        Array.ForEach([.. stages.Split(',').Where(stage => stage != "filter")], stage =>
            saboteur.Strike(Fault.Kill, stage)
        );
        deployment.Settle(stages);
        feeder.Dispose();
        deployment.Flush();
        deployment.Settle(stages);
        output.WriteLine(
            $"{feeder.Sent.Count} ticks, {saboteur.Done.Count} faults: {string.Join(", ", saboteur.Done.CountBy(fault => fault))}"
        );
        return (feeder.Sent, saboteur.Done);
    }

    /// <summary>Drops exact repeats, so that one with other content, a gap or a change of order is left to differ.</summary>
    private void AssertSame(List<Received> expected, Tap actual, List<Fault> faults)
    {
        static ILookup<string?, string> BySymbol(IEnumerable<Received> records) =>
            records
                .Select(record => (record.Key, Text: Encoding.UTF8.GetString(record.Value!)))
                .Distinct()
                .ToLookup(record => record.Key, record => Market.WithoutEpoch(record.Text));

        var (wanted, found) = (BySymbol(expected), BySymbol(actual.Records));
        Assert.Equal(wanted.Count, found.Count);
        Assert.All(wanted, symbol => Assert.Equal(symbol, found[symbol.Key]));

        // Only an owner that lives on can write after its successor has looked, and only what it had queued.
        var repeats = actual.Count - expected.Count;
        output.WriteLine($"{expected.Count} records on {actual.Records[0].Source.Topic}, {repeats} repeats");
        Assert.InRange(
            repeats,
            0,
            faults.Count(fault => fault is Fault.Freeze or Fault.BrokerOutage) * Feeder.TicksPerSecond
        );
    }
}
