using System.Text.Json.Nodes;
using Confluent.Kafka;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>What an outside program sees on the topics.</summary>
public sealed class StreamTests
{
    [Fact]
    public void A_tick_from_kcat_comes_out_as_a_state_for_kcat()
    {
        var kcat = Child.Tool("kcat");
        using var run = new Cli(["run", "--parameters", Market.Parameters, "--urls", "http://127.0.0.1:0"]);
        var broker = run.Ready().Line("Broker: ").Split(' ')[1];

        new Child(
            kcat,
            ["-b", broker, "-P", "-t", "market.ticks"],
            """{"symbol":"SPX","time":"1987-10-19T00:00:00Z","return":-0.228997}"""
        ).Succeeds();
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
        var (states, rejected) = (deployment.Listen(Topic.States), deployment.Listen(Topic.Rejected));
        var run = deployment.Run("ingest,filter").Ready();
        (string? Value, string? Reason)[] feed =
        [
            ("""{"time":"2020-01-02","return":0.01}""", null),
            ("not JSON", "malformed"),
            (null, "malformed"),
            ("""{"return":2e6}""", "bad-value"),
            ("""{"price":0}""", "non-positive"),
            ("""{"time":"2999-01-01","return":0.01}""", "future"),
            ($$"""{"return":0.01,"note":"{{new string('x', 70_000)}}"}""", "too-large"),
            ($$"""{"return":0.01,"note":{{new string('[', 40) + new string(']', 40)}}}""", "too-deep"),
            ($$"""{"symbol":"{{new string('x', 200)}}","return":0.01}""", "bad-symbol"),
            ("""{"time":"2020-01-02","return":0.01}""", "duplicate"),
            ("""{"time":"2020-01-01","return":0.01}""", "late"),
            ("""{"time":"2020-01-03","return":0.02}""", null),
        ];

        Array.ForEach(feed, tick => deployment.SendText("A", tick.Value));
        deployment.Settle("ingest,filter");

        Assert.Equal([0.01, 0.02], states.Drained().States.Select(state => state.Return));
        Assert.Equal(
            feed.Index().Where(tick => tick.Item.Reason is not null).Select(tick => (tick.Index, tick.Item.Reason)),
            rejected
                .Drained()
                .Texts.Select(text => JsonNode.Parse(text)!)
                .Select(json => ((int)json["source"]!["offset"]!, (string?)json["reason"]))
                .Order()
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
        Eventually.True(() =>
            filters.All(filter =>
                filter.IsReady && filter.Metric("regime_consumer_lag_records{stage=\"filter\"") is not null
            )
        );
        string File(IEnumerable<Tick> part) =>
            scratch.Write(
                "SPX.csv",
                "date,close\n" + string.Concat(part.Select(tick => $"{tick.Time:yyyy-MM-dd},{tick.Price:R}\n"))
            );

        deployment.Command("replay", File(ticks[..301])).Succeeds();
        states.WaitFor(300);
        using var crc32 = new ProducerBuilder<string, byte[]>(
            new ProducerConfig
            {
                BootstrapServers = deployment.Cluster.Brokers,
                Partitioner = Partitioner.Consistent,
                EnableIdempotence = true,
            }
        ).Build();
        await Task.WhenAll(
            ticks[301..]
                .Select(tick =>
                    crc32.ProduceAsync(
                        deployment.Cluster.Topics[Topic.Ticks],
                        new() { Key = tick.Symbol, Value = tick.Encode() }
                    )
                )
        );
        deployment.Settle("ingest,filter");

        Assert.Equal([0, 0, 300, 301], deployment.Ends(Topic.Ticks).Order());
        Assert.Equal(
            Cli.Run("filter", File(ticks), "--parameters", Market.Parameters).Lines,
            states.Drained().Texts.Select(Market.WithoutEpoch)
        );
    }

    [Fact]
    public void The_documented_consumer_prints_each_state_once()
    {
        var source = File.ReadAllText(Path.Combine(Repository.Root, "docs", "consumer", "Program.cs"));
        Assert.Contains(
            source,
            File.ReadAllText(Path.Combine(Repository.Root, "docs", "topics.md")),
            StringComparison.Ordinal
        );
        using var deployment = new Deployment();
        var states = deployment.Listen(Topic.States);
        deployment.Run("ingest,filter", "--parameters", Market.Parameters).Ready();
        var ticks = Market.Returns("SPX").Take(4).ToList();

        deployment.Send(ticks[..3]);
        deployment.Publisher.Send(new OutputRecord(Topic.States, "SPX", states.WaitFor(3).States[1]));
        deployment.Send(ticks[3]);
        using var consumer = new Child(
            Path.Combine(AppContext.BaseDirectory, "RegimeMonitor.Consumer"),
            [deployment.Cluster.Brokers, deployment.Cluster.Topics[Topic.States]]
        );

        consumer.Line("SPX #4");
        Assert.Equal(
            states
                .Drained()
                .States.DistinctBy(state => state.Id)
                .Select(state => $"SPX #{state.Sequence}: high {state.High:F3}, CTE {state.Next!.Cte:F4}"),
            consumer.Lines
        );
    }
}
