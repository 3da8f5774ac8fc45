using System.Text;
using Confluent.Kafka;

namespace RegimeMonitor.EndToEnd.Tests;

public sealed class FeedTests : IDisposable
{
    private const string Zone = "America/New_York";

    private readonly Scratch scratch = new();
    private readonly Deployment deployment = new();

    public void Dispose()
    {
        deployment.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void Bars_in_the_stream_equal_those_of_the_file_and_the_clock_closes_the_last()
    {
        var states = deployment.Listen(Topic.States);
        var rows = PricesAtUnevenTimes(count: 900);
        string[] settings = ["--bar", "4h", "--time-zone", Zone, "--parameters", Market.Parameters];
        deployment.ExtraVariables["REGIME_BAR_GRACE"] = "1s";

        var ingest = deployment.Run("ingest", settings).Ready();
        Replay(WriteCsv("first.csv", rows[..399]));
        deployment.Settle("ingest");
        ingest.Kill();

        // The rest of the open bar waits for Ingest, so Filter must not take the silence for its end.
        Replay(WriteCsv("rest.csv", rows[399..]));
        deployment.Run("filter", settings).Ready();
        deployment.Settle("filter");
        deployment.Run("ingest", settings);

        var expected = Cli.Run(["filter", WriteCsv("FX.csv", rows), .. settings]).Lines;
        Assert.Equal(expected, states.WaitFor(expected.Count).Texts.Select(Market.WithoutEpoch));
        Schemas.Check("state", states.Texts);
    }

    [Fact]
    public async Task An_exchanges_own_messages_are_read_beside_ticks()
    {
        var states = deployment.Listen(Topic.States);
        var exchangeTopic = deployment.Cluster.Topics[Topic.Ticks] + ".raw";
        var config = $$"""
            {
              "feeds": {
                "exchange": {
                  "topic": "{{exchangeTopic}}", "where": {"/e": "trade"}, "symbol": "/s", "time": "/T", "price": "/p"
                }
              }
            }
            """;
        string[] messages =
        [
            """{"e":"trade","s":"BTCUSDT","p":"100.0","T":1700000000000}""",
            """{"e":"ping"}""",
            """{"e":"trade","s":"BTCUSDT","p":"110.0","T":1700000001000}""",
        ];
        deployment.Run("ingest,filter", "--config", scratch.Write("config.json", config)).Ready();
        var producerConfig = new ProducerConfig { BootstrapServers = deployment.Cluster.Brokers };
        using var exchange = new ProducerBuilder<string, byte[]>(producerConfig).Build();

        foreach (var text in messages)
        {
            var message = new Message<string, byte[]> { Key = "BTCUSDT", Value = Encoding.UTF8.GetBytes(text) };
            await exchange.ProduceAsync(exchangeTopic, message, TestContext.Current.CancellationToken);
        }

        deployment.Send(Market.Return("SPX", day: 0, 0.01));

        Assert.Equal(
            [("BTCUSDT", Math.Log(1.1)), ("SPX", 0.01)],
            states.WaitFor(2).States.Select(state => (state.Symbol, state.Return)).Order()
        );
    }

    /// <summary>Rows of a time with no offset and a price. They span the start of summer time in New York.</summary>
    private static List<string> PricesAtUnevenTimes(int count)
    {
        var random = new Random(1);
        var time = new DateTime(2024, 3, 8);
        List<string> rows = [];
        foreach (var tick in Market.Prices("FX").Take(count))
        {
            time = time.AddMinutes(random.Next(1, 40));
            rows.Add($"{time:s},{tick.Price:R}");
        }

        return rows;
    }

    private string WriteCsv(string name, List<string> rows) =>
        scratch.Write(name, string.Join('\n', ["time,price", .. rows]));

    private void Replay(string file) =>
        deployment.Command("replay", file, "--symbol", "FX", "--time-zone", Zone).Succeeds();
}
