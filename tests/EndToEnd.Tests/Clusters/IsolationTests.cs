using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Clusters;

/// <summary>One record, one symbol or one large setting must not stop all the others.</summary>
public sealed class IsolationTests
{
    [Fact]
    public void A_state_with_a_null_row_is_set_aside_and_stops_neither_the_process_nor_its_successor()
    {
        using var deployment = new Deployment(partitions: 1);
        var states = deployment.Listen(Topic.States);
        var first = deployment.Run($"{Deployment.AllButWeb},web", Market.FixedParameters).Ready();
        deployment.Send(Market.Return("SPX", day: 0, 0.001));
        var forged = JsonNode.Parse(states.WaitFor(1).Texts[0])!;
        forged["sequence"] = 2;
        forged["transition"] = new JsonArray([null]);

        deployment.Publisher.Send(Topic.States, partition: 0, "SPX", Encoding.UTF8.GetBytes(forged.ToJsonString()));
        first.WaitForLog("Set aside offset 1 of");
        Assert.Equal(1, first.Metric("""regime_rejections_total{stage="alerts",reason="set-aside"}"""));
        deployment.Settle(Deployment.AllButWeb);
        first.Kill();
        deployment.Run($"{Deployment.AllButWeb},web", Market.FixedParameters).Ready();
        deployment.Send(Market.Return("SPX", day: 1, -0.3));
        deployment.Settle(Deployment.AllButWeb);

        Assert.Contains(deployment.Listen(Topic.Alerts).Drained().Alerts, alert => alert.Kind == "cte-breach");
        var rejections = deployment.Listen(Topic.Rejected).Drained().Texts;
        Assert.Equal("set-aside", (string?)JsonNode.Parse(Assert.Single(rejections))!["reason"]);
        Schemas.Check("rejection", rejections);
    }

    [Fact]
    public void Ten_thousand_patterns_with_holidays_start_apply_and_survive_a_restart()
    {
        using var scratch = new Scratch();
        using var deployment = new Deployment(partitions: 2);
        var patterns = Enumerable.Range(0, 10_000).Select(PatternWithHolidays);
        var config = scratch.Write("config.json", JsonSerializer.Serialize(new { symbols = patterns }));
        deployment.Run(Deployment.AllButWeb, [.. Market.FixedParameters, "--config", config]).Ready().Stop();

        deployment.Run(Deployment.AllButWeb, [.. Market.FixedParameters, "--config", config]).Ready();
        deployment.Send(Market.Return("S9999.X", day: 0, 0.001));
        deployment.Settle(Deployment.AllButWeb);

        Assert.Equal(0.02, Assert.Single(deployment.Listen(Topic.States).Drained().States).Next!.Level);
    }

    [Fact]
    public void While_one_symbol_s_steps_are_slow_the_stage_says_so_and_other_partitions_get_their_turn()
    {
        using var scratch = new Scratch();
        using var deployment = new Deployment(partitions: 2);
        var states = deployment.Listen(Topic.States);
        var config = scratch.Write("config.json", """{"symbols":[{"match":"SLOW","horizons":[249,250]}]}""");
        var feedback = Path.Combine(Repository.Root, "tests/stored/journal-1-checkpoint-1/parameters/feedback.json");
        var run = deployment.Run("ingest,filter", "--config", config).Ready();
        deployment.Command("push", feedback, "--symbol", "SLOW").Succeeds();

        deployment.Send(Market.Returns("SLOW").Take(500));
        run.WaitUntilNotReady("filter: its loop is held up");
        run.WaitForLog("by SLOW, at offset");
        Assert.Equal(0, run.Metric("""regime_stage_ready{stage="filter"}"""));
        Eventually.True(() => run.Metric("regime_consumer_lag_records{stage=\"filter\"") > 400);

        deployment.Send(Market.Return(SymbolInOtherPartitionThan("SLOW"), day: 0, 0.001));
        Eventually.True(() => states.Records.Exists(state => state.Key != "SLOW"), () => run.Errors);
    }

    private static string SymbolInOtherPartitionThan(string symbol) =>
        Enumerable
            .Range(0, 100)
            .Select(index => $"S{index}")
            .First(other => Librdkafka.PartitionOf(other, 2) != Librdkafka.PartitionOf(symbol, 2));

    private static object PatternWithHolidays(int index) =>
        new
        {
            match = $"S{index}.*",
            level = 0.02,
            holidays = Enumerable.Range(index, 10).Select(day => $"{Market.Day(day):yyyy-MM-dd}"),
        };
}
