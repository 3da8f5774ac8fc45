using System.Text.Json.Nodes;
using Confluent.Kafka;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>What an outside program sees on the topics.</summary>
public sealed class StreamTests
{
    [Fact]
    public void A_tick_from_kcat_comes_out_as_a_state_for_kcat()
    {
        const string Tick = """{"symbol":"SPX","time":"1987-10-19T00:00:00Z","return":-0.228997}""";
        var kcat = Child.Tool("kcat");
        using var run = new Cli(["run", "--parameters", Market.Parameters, "--urls", Loopback.AnyPort]);
        var broker = run.Ready().Address("Broker");

        using var writer = new Child(kcat, ["-b", broker, "-P", "-t", "market.ticks"], input: Tick);
        writer.Succeeds();
        using var reader = new Child(kcat, ["-b", broker, "-C", "-t", "regime.states", "-c", "1", "-q", "-K", " "]);

        Assert.Matches(
            """^SPX {"symbol":"SPX","epoch":\d+,"sequence":1,"time":"1987-10-19T00:00:00Z","return":-0.228997,"status":"ready",""",
            reader.Succeeds().Output
        );
    }

    [Fact]
    public void Bad_ticks_are_rejected_with_their_reasons_and_harm_no_other()
    {
        using var deployment = new Deployment(partitions: 1);
        var states = deployment.Listen(Topic.States);
        var rejected = deployment.Listen(Topic.Rejected);
        var run = deployment.Run("ingest,filter").Ready();
        var longNote = new string('x', 70_000);
        var deepNote = new string('[', 40) + new string(']', 40);
        var longSymbol = new string('x', 200);
        (string? Value, string? Reason)[] feed =
        [
            ("""{"time":"2020-01-02","return":0.01}""", Reason: null),
            ("not JSON", "malformed"),
            (Value: null, "malformed"),
            ("""{"return":2e6}""", "bad-value"),
            ("""{"price":0}""", "non-positive"),
            ("""{"time":"2999-01-01","return":0.01}""", "future"),
            ($$"""{"return":0.01,"note":"{{longNote}}"}""", "too-large"),
            ($$"""{"return":0.01,"note":{{deepNote}}}""", "too-deep"),
            ($$"""{"symbol":"{{longSymbol}}","return":0.01}""", "bad-symbol"),
            ("""{"time":"2020-01-02","return":0.01}""", "duplicate"),
            ("""{"time":"2020-01-01","return":0.01}""", "late"),
            ("""{"time":"2020-01-03","return":0.02}""", Reason: null),
        ];

        foreach (var (value, _) in feed)
        {
            deployment.SendText(key: "A", value);
        }

        deployment.Settle("ingest,filter");

        var reasonsByOffset = feed.Select((tick, offset) => (offset, tick.Reason));
        Assert.Equal([0.01, 0.02], states.Drained().States.Select(state => state.Return));
        Assert.Equal(
            reasonsByOffset.Where(tick => tick.Reason is not null),
            rejected.Drained().Texts.Select(OffsetAndReasonOf).Order()
        );
        Assert.Equal(10, run.Metric("regime_rejections_total"));
        Schemas.Check("rejection", rejected.Texts);
        Schemas.Check("state", states.Texts);
    }

    [Fact]
    public async Task A_feed_that_changes_its_partitioner_gives_one_unbroken_sequence()
    {
        using var scratch = new Scratch();
        using var deployment = new Deployment();
        var states = deployment.Listen(Topic.States);
        var ticks = Market.Prices("SPX").Take(601).ToList();
        Cli[] filters =
        [
            deployment.Run("ingest,filter", "--parameters", Market.Parameters),
            deployment.Run("ingest,filter", "--parameters", Market.Parameters),
        ];
        Eventually.True(() => filters.All(HasFilterPartitions));
        string WriteCsv(List<Tick> prices) => scratch.Write("SPX.csv", Market.Csv("date,close", prices));

        deployment.Command("replay", WriteCsv(ticks[..301])).Succeeds();
        states.WaitFor(300);
        await SendPartitionedByCrc32Async(deployment, ticks[301..]);
        deployment.Settle("ingest,filter");

        Assert.Equal([0, 0, 300, 301], deployment.Ends(Topic.Ticks).Order());
        Assert.Equal(
            Cli.Run("filter", WriteCsv(ticks), "--parameters", Market.Parameters).Lines,
            states.Drained().Texts.Select(Market.WithoutEpoch)
        );
    }

    [Fact]
    public void The_documented_consumer_prints_each_state_once()
    {
        var source = File.ReadAllText(Path.Combine(Repository.Root, "docs", "consumer", "Program.cs"));
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "topics.md"));
        Assert.Contains(source, page, StringComparison.Ordinal);

        using var deployment = new Deployment();
        var states = deployment.Listen(Topic.States);
        deployment.Run("ingest,filter", "--parameters", Market.Parameters).Ready();
        var ticks = Market.Returns("SPX").Take(4).ToList();

        deployment.Send(ticks[..3]);
        var repeated = states.WaitFor(3).States[1];
        deployment.Publisher.Send(new OutputRecord(Topic.States, "SPX", repeated));
        deployment.Send(ticks[3]);
        using var consumer = new Child(
            Path.Combine(AppContext.BaseDirectory, "RegimeMonitor.Consumer"),
            [deployment.Cluster.Brokers, deployment.Cluster.Topics[Topic.States]]
        );

        consumer.Line("SPX #4");
        var distinct = states.Drained().States.DistinctBy(state => state.Id);
        Assert.Equal(
            distinct.Select(state => $"SPX #{state.Sequence}: high {state.High:F3}, CTE {state.Next!.Cte:F4}"),
            consumer.Lines
        );
    }

    private static (int Offset, string? Reason) OffsetAndReasonOf(string text)
    {
        var rejection = JsonNode.Parse(text)!;
        return ((int)rejection["source"]!["offset"]!, (string?)rejection["reason"]);
    }

    /// <summary>A process reports a stage's lag only for the partitions that it owns.</summary>
    private static bool HasFilterPartitions(Cli monitor) =>
        monitor.IsReady && monitor.Metric("regime_consumer_lag_records{stage=\"filter\"") is not null;

    private static async Task SendPartitionedByCrc32Async(Deployment deployment, List<Tick> ticks)
    {
        var config = new ProducerConfig
        {
            BootstrapServers = deployment.Cluster.Brokers,
            Partitioner = Partitioner.Consistent,
            EnableIdempotence = true,
        };
        using var producer = new ProducerBuilder<string, byte[]>(config).Build();
        var topic = deployment.Cluster.Topics[Topic.Ticks];
        var messages = ticks.Select(tick => new Message<string, byte[]> { Key = tick.Symbol, Value = tick.Encode() });
        await Task.WhenAll(messages.Select(message => producer.ProduceAsync(topic, message)));
    }
}
