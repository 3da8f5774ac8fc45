using System.Text;
using Confluent.Kafka;

namespace RegimeMonitor.EndToEnd.Tests;

public sealed class FeedTests
{
    [Fact]
    public void Bars_in_the_stream_equal_those_of_the_file_and_the_clock_closes_the_last()
    {
        using var scratch = new Scratch();
        using var deployment = new Deployment();
        var states = deployment.Listen(Topic.States);
        var random = new Random(1);
        var time = new DateTime(2024, 3, 8);
        var file = scratch.Write(
            "FX.csv",
            "time,price\n"
                + string.Concat(
                    Market
                        .Prices("FX")
                        .Take(900)
                        .Select(tick => $"{time = time.AddMinutes(random.Next(1, 40)):s},{tick.Price:R}\n")
                )
        );
        string[] shared = ["--bar", "4h", "--time-zone", "America/New_York", "--parameters", Market.Parameters];
        deployment.ExtraVariables["REGIME_BAR_GRACE"] = "1s";

        var rows = File.ReadAllLines(file);
        var ingest = deployment.Run("ingest", shared).Ready();
        deployment
            .Command(
                "replay",
                scratch.Write("first.csv", string.Join('\n', rows[..400])),
                "--symbol",
                "FX",
                "--time-zone",
                "America/New_York"
            )
            .Succeeds();
        deployment.Settle("ingest");
        ingest.Kill();

        // The rest of the open bar waits for Ingest, so Filter must not take the silence for its end.
        deployment
            .Command(
                "replay",
                scratch.Write("rest.csv", string.Join('\n', [rows[0], .. rows[400..]])),
                "--symbol",
                "FX",
                "--time-zone",
                "America/New_York"
            )
            .Succeeds();
        deployment.Run("filter", shared).Ready();
        deployment.Settle("filter");
        deployment.Run("ingest", shared);

        var expected = Cli.Run(["filter", file, .. shared]).Lines;
        Assert.Equal(expected, states.WaitFor(expected.Count).Texts.Select(Market.WithoutEpoch));
        Schemas.Check("state", states.Texts);
    }

    [Fact]
    public async Task An_exchanges_own_messages_are_read_beside_ticks()
    {
        using var scratch = new Scratch();
        using var deployment = new Deployment();
        var (states, raw) = (deployment.Listen(Topic.States), deployment.Cluster.Topics[Topic.Ticks] + ".raw");
        var config =
            $$$"""{"feeds":{"exchange":{"topic":"{{{raw}}}","where":{"/e":"trade"},"symbol":"/s","time":"/T","price":"/p"} } }""";
        deployment.Run("ingest,filter", "--config", scratch.Write("config.json", config)).Ready();
        using var producer = new ProducerBuilder<string, byte[]>(
            new ProducerConfig { BootstrapServers = deployment.Cluster.Brokers }
        ).Build();

        foreach (
            var message in (string[])
                [
                    """{"e":"trade","s":"BTCUSDT","p":"100.0","T":1700000000000}""",
                    """{"e":"ping"}""",
                    """{"e":"trade","s":"BTCUSDT","p":"110.0","T":1700000001000}""",
                ]
        )
        {
            await producer.ProduceAsync(
                raw,
                new() { Key = "BTCUSDT", Value = Encoding.UTF8.GetBytes(message) },
                TestContext.Current.CancellationToken
            );
        }

        deployment.Send(new Tick("SPX", Market.Day(0)) { Return = 0.01 });

        Assert.Equal(
            [("BTCUSDT", Math.Log(1.1)), ("SPX", 0.01)],
            states.WaitFor(2).States.Select(state => (state.Symbol, state.Return)).Order()
        );
    }
}
