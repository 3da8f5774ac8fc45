using System.Text;
using System.Text.Json.Nodes;
using Confluent.Kafka;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>The walk-through in docs/feeds.md, with its own config file and its own message.</summary>
public sealed class WalkThroughTests
{
    private const int Days = 600;

    // The history ends this long ago, so that its last bar is over whatever the day of the week.
    private const int DaysAgo = 7;

    [Fact]
    public async Task It_leads_from_a_trade_feed_to_a_page_during_the_session()
    {
        using var scratch = new Scratch();
        using var receiver = new Receiver();
        using var deployment = new Deployment();
        var topic = deployment.Cluster.Topics[Topic.Ticks] + ".trades";
        var examples = JsonExamples();
        var trade = examples[0];
        var config = examples[1];
        config["feeds"]!["trades"]!["topic"] = topic;
        config["subscriptions"]!["desk"]!["url"] = $"{receiver.Url}/desk";
        deployment.ExtraVariables["REGIME_SUBSCRIPTIONS__DESK__SECRET"] =
            "whsec_" + Convert.ToBase64String(new byte[32]);
        scratch.Write("ACME.csv", Market.Csv("Date,Close", CalmPricesEndingAt(100)));
        using var elsewhere = new Scratch();
        deployment.Run(Deployment.AllButWeb, "--config", elsewhere.Write("config.json", config.ToJsonString())).Ready();

        var backfill = deployment.Command("backfill", scratch.Folder).Succeeds();
        trade["T"] = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        var next = trade.DeepClone();
        next["p"] = "94.12";
        await PublishAsync(deployment, topic, trade, next);

        Assert.Matches("^ACME: [0-9]+ returns, ready, high volatility ", Assert.Single(backfill.Lines));
        Eventually.True(() => receiver.Accepted("/desk").Count > 0, () => deployment.Logs);
        var page = receiver.Accepted("/desk")[0].Json;
        Assert.Equal("early-cte-breach", (string?)page["kind"]);
        Assert.StartsWith(
            "ACME has moved -5.88% so far in its open bar",
            (string?)page["message"],
            StringComparison.Ordinal
        );
    }

    private static List<JsonNode> JsonExamples()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "feeds.md"));
        var blocks = page.Split("```json").Skip(1).Select(rest => rest.Split("```")[0]);
        return [.. blocks.Select(block => JsonNode.Parse(block)!)];
    }

    /// <summary>The moves are a third of the simulated market's, so that even a storm's CTE is above -5%.</summary>
    private static List<Tick> CalmPricesEndingAt(double last)
    {
        var prices = Market.Prices("ACME").Take(Days).Select(tick => Math.Cbrt(tick.Price!.Value)).ToList();
        var first = DateTime.UtcNow.Date.AddDays(-DaysAgo - Days);
        return
        [
            .. prices.Select(
                (price, day) => new Tick("ACME", first.AddDays(day)) { Price = last * price / prices[^1] }
            ),
        ];
    }

    private static async Task PublishAsync(Deployment deployment, string topic, params JsonNode[] trades)
    {
        var config = new ProducerConfig(OutsideCluster.Properties.ToDictionary())
        {
            BootstrapServers = deployment.Cluster.Brokers,
        };
        using var exchange = new ProducerBuilder<string, byte[]>(config).Build();
        var sends = trades
            .Select(trade => new Message<string, byte[]>
            {
                Key = "ACME",
                Value = Encoding.UTF8.GetBytes(trade.ToJsonString()),
            })
            .Select(message => exchange.ProduceAsync(topic, message, TestContext.Current.CancellationToken));
        await Task.WhenAll(sends);
    }
}
