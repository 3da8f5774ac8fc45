namespace RegimeMonitor.EndToEnd.Tests.Clusters;

/// <summary>What happens when the topics of ticks, or Ingest's offsets in them, are not as it left them.</summary>
public sealed class InputTests
{
    private const string Stages = "ingest,filter,alerts";

    [Fact]
    public void Without_its_offsets_ingest_repeats_no_state_and_brings_back_no_removed_symbol()
    {
        using var original = new Deployment();
        var first = original.Run(Stages, Market.FixedParameters).Ready();
        original.Send(Price("SPX", 0, 100), Price("SPX", 1, 101), Price("SPX", 1, 102), Price("SPX", 1, 103));
        original.Send(Market.Return("GONE", day: 0, -0.5));
        original.Settle(Stages);
        original.Command("reset", "--symbol", "GONE", "--remove").Succeeds();
        original.Settle(Stages);
        first.Stop();
        var alertsBefore = original.Ends(Topic.Alerts).Sum();

        var deployment = WithoutIngestOffsets(original);
        var second = deployment.Run(Stages, Market.FixedParameters);
        deployment.Send(Price("SPX", 2, 104));
        deployment.Settle(Stages);

        var states = deployment.Listen(Topic.States).Drained().States.ToLookup(state => state.Symbol);
        Assert.Equal(
            [(1, false), (2, false), (3, false), (4, false)],
            states["SPX"].Select(state => (state.Sequence, state.Gap))
        );
        Assert.Equal(Math.Log(104.0 / 103), states["SPX"].Last().Return);
        Assert.Single(states["GONE"]);
        Assert.Equal(alertsBefore, deployment.Ends(Topic.Alerts).Sum());
        Assert.Equal(0, deployment.Ends(Topic.Rejected).Sum());
        second.WaitForLog("has lost its committed offset");
    }

    [Fact]
    public void A_further_input_topic_costs_a_basket_no_return()
    {
        using var scratch = new Scratch();
        using var deployment = new Deployment();
        var states = deployment.Listen(Topic.States);
        var config = scratch.Write("config.json", """{"baskets":[{"name":"BOOK","members":["A","B"]}]}""");
        var first = deployment.Run(Stages, "--config", config).Ready();
        deployment.Send(Price("A", 0, 100), Price("B", 0, 200));
        deployment.Settle(Stages);
        first.Stop();

        var inputs = $"{deployment.Cluster.Topics[Topic.Ticks]},{deployment.Prefix}.more";
        var second = deployment.Run(Stages, "--config", config, "--input-topic", inputs).Ready();
        deployment.Send(Price("A", 1, 77), Price("B", 1, 154));
        deployment.Settle(Stages);

        var fall = Assert.Single(states.Drained().States, state => state.Symbol == "BOOK");
        Assert.Equal(Math.Log(0.77), fall.Return, 1e-12);
        Assert.False(fall.Gap);
        Assert.Equal(0, second.Metric("regime_input_losses_total"));
    }

    [Fact]
    public void Ticks_of_a_mirrored_input_are_not_taken_for_repeats_because_of_their_low_offsets()
    {
        using var original = new Deployment(partitions: 1, alwaysEmbedded: true);
        var ticks = Market.Returns("SPX").Take(60).ToList();
        var first = original.Run(Stages, Market.FixedParameters).Ready();
        original.Send(ticks[..40]);
        original.Settle(Stages);
        original.Expire(Topic.Ticks);
        original.Send(ticks[40..50]);
        original.Settle(Stages);
        first.Stop();

        var mirror = Mirror.Of(original);
        Mirror.CommitEndsOfInput(mirror);
        mirror.Send(ticks[50..]);
        mirror.Run(Stages, Market.FixedParameters).Ready();
        mirror.Settle(Stages);

        Assert.Equal(
            ticks.Select(tick => tick.Return!.Value),
            mirror.Listen(Topic.States).Drained().States.Select(state => state.Return)
        );
        Assert.Equal(0, mirror.Ends(Topic.Rejected).Sum());
    }

    private static Tick Price(string symbol, int day, double price) => new(symbol, Market.Day(day)) { Price = price };

    /// <summary>The embedded broker cannot delete a group, so there the topics are copied without it.</summary>
    private static Deployment WithoutIngestOffsets(Deployment deployment)
    {
        if (deployment.FaultsIfAny is not null)
        {
            return Mirror.Of(deployment);
        }

        using var admin = deployment.Cluster.Clients.Admin();
        admin.DeleteGroupsAsync([deployment.Cluster.Topics.Group("ingest")]).GetAwaiter().GetResult();
        return deployment;
    }
}
