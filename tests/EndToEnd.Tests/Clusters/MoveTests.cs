using System.Text.Json;

namespace RegimeMonitor.EndToEnd.Tests.Clusters;

/// <summary>Deployments that are restored, mirrored, or moved to another prefix.</summary>
public sealed class MoveTests
{
    [Fact]
    public void After_its_checkpoints_were_copied_a_deployment_keeps_what_it_learns_from_then_on()
    {
        using var original = new Deployment(partitions: 1, alwaysEmbedded: true);
        var ticks = Market.Returns("SPX").Take(50).ToList();

        // Each start raises the generation, until it is beyond the offsets that the copy will reach.
        foreach (var tick in ticks[..3])
        {
            RunThrough(original, [tick, .. OtherSymbols(tick)]);
        }

        var copy = Mirror.Of(original);
        RunThrough(copy, ticks[3..40]);
        copy.Expire(Topic.Ticks, Topic.Journal, Topic.States);
        var states = copy.Listen(Topic.States);
        RunThrough(copy, ticks[40..]);

        Assert.Equal(
            Enumerable.Range(41, 10).Select(sequence => (sequence, false)),
            states.Drained().States.Select(state => ((int)state.Sequence, state.Gap))
        );
    }

    [Fact]
    public void A_mirror_with_other_offsets_stops_with_the_remedy_which_then_loses_no_tick()
    {
        // The embedded broker gives the topics of a new prefix four partitions, and the count has to stay.
        using var original = new Deployment(partitions: 4, alwaysEmbedded: true);
        var ticks = Market.Returns("SPX").Take(60).ToList();
        RunThrough(original, ticks[..30]);
        original.Expire(Topic.Ticks, Topic.Journal, Topic.States);
        RunThrough(original, ticks[30..40]);

        // These reach the journal, but Filter is away when the cluster is lost.
        original.Run("ingest");
        original.Send(ticks[40..50]);
        original.Settle("ingest");
        var mirror = Mirror.Of(original);
        mirror.Send(ticks[50..]);

        var refused = mirror.Run(Deployment.AllButWeb, Market.FixedParameters);
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("regime-monitor migrate", refused.Errors, StringComparison.Ordinal);

        mirror.Command("migrate", "--to-prefix", "moved").Succeeds();
        var moved = mirror.MovedTo("moved");
        RunThrough(moved, []);

        Assert.Equal(
            ticks.Index().Skip(40).Select(tick => (tick.Index + 1L, tick.Item.Return!.Value)),
            moved.Listen(Topic.States).Drained().States.Select(state => (state.Sequence, state.Return))
        );
    }

    [Fact]
    public void A_move_to_more_partitions_keeps_each_symbol_s_numbering_parameters_pin_and_window()
    {
        string[] pinned = ["A", "B", "C", "D", "E"];
        var feeds = pinned
            .Append("FITTED")
            .Select((symbol, seed) => Market.Prices(symbol, seed + 1).Take(501))
            .ToList();
        using var old = new Deployment(partitions: 2);
        var oldStates = old.Listen(Topic.States);
        var oldFits = old.Listen(Topic.Parameters);
        var first = old.Run("filter,recalibrate,alerts").Ready();
        var ingest = old.Run("ingest").Ready();
        Array.ForEach(pinned, symbol => old.Command("push", Market.Parameters, "--symbol", symbol, "--pin").Succeeds());
        old.Send(feeds.SelectMany(feed => feed.Take(251)));
        var firstFit = oldFits.WaitFor(pinned.Length + 1).Fits.Single(fit => fit.Symbol == "FITTED");
        old.Settle(Deployment.AllButWeb);
        first.Stop();

        // Some ticks wait in the journal when the deployment stops, and more come while it is stopped.
        old.Send(feeds.SelectMany(feed => feed.Take(251..300)));
        old.Settle("ingest");
        ingest.Stop();
        old.Send(feeds.SelectMany(feed => feed.Skip(300)));

        var prefix = $"{old.Prefix}-wider";
        var report = old.Command("migrate", "--to-prefix", prefix, "--to-partitions", "4").Succeeds();
        var moved = old.MovedTo(prefix);
        var fits = moved.Listen(Topic.Parameters);
        moved.Run(Deployment.AllButWeb);
        moved.Settle(Deployment.AllButWeb);
        Eventually.True(() => fits.Fits.Exists(fit => fit.FromSequence > 500), () => moved.Logs);

        Assert.StartsWith("Moved 6 symbols to 4 partitions", report.Output, StringComparison.Ordinal);
        var newStates = moved.Listen(Topic.States).Drained();
        var texts = oldStates.Drained().Records.Concat(newStates.Records).ToLookup(record => record.Key, Tap.TextOf);
        var undisturbed = Undisturbed(feeds.Take(pinned.Length).SelectMany(feed => feed));
        Assert.All(pinned, symbol => Assert.Equal(undisturbed[symbol], texts[symbol].Select(Market.WithoutEpoch)));
        Assert.Equal(firstFit.Version, newStates.States.Find(state => state.Symbol == "FITTED")!.Version);
        var refit = Assert.Single(fits.Drained().Fits, fit => fit.FromSequence > 500);
        Assert.Equal(("FITTED", firstFit.Epoch, 500), (refit.Symbol, refit.Epoch, refit.Fit!.Observations));
        Assert.Equal(pinned, fits.Fits.Where(fit => fit.Pinned == true).Select(fit => fit.Symbol).Order());
        Assert.Equal(0, moved.Ends(Topic.Rejected).Sum());

        var again = old.Command("migrate", "--to-prefix", prefix, "--to-partitions", "4");
        Assert.Equal(2, again.ExitCode);
        Assert.Contains("has records already", again.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Alerts_that_still_wait_for_a_subscriber_are_delivered_after_the_move()
    {
        using var scratch = new Scratch();
        using var pager = new Receiver { Answer = (_, _) => Task.FromResult(503) };
        using var old = new Deployment();
        var room = new { url = $"{pager.Url}/room", format = "slack" };
        var config = scratch.Write("config.json", JsonSerializer.Serialize(new { subscriptions = new { room } }));
        var first = old.Run(Deployment.AllButWeb, [.. Market.FixedParameters, "--config", config]).Ready();
        old.Send(Market.Return("SPX", day: 0, -0.3));
        old.Settle(Deployment.AllButWeb);
        first.Stop();

        old.Command("migrate", "--to-prefix", $"{old.Prefix}-new", "--config", config).Succeeds();
        pager.Answer = (_, _) => Task.FromResult(200);
        old.MovedTo($"{old.Prefix}-new").Run(Deployment.AllButWeb, "--config", config);

        Eventually.True(() =>
            pager.Accepted("/room").Exists(post => post.Text.Contains("CTE", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void The_count_cannot_change_while_ingest_may_have_left_ticks_out_of_the_journal()
    {
        using var old = new Deployment(partitions: 1, alwaysEmbedded: true);
        RunThrough(old, [.. Market.Returns("SPX").Take(10)]);
        var withoutOffsets = Mirror.Of(old);

        var move = withoutOffsets.Command("migrate", "--to-prefix", "wider", "--to-partitions", "4");

        Assert.Equal(2, move.ExitCode);
        Assert.Contains("did not stop in order", move.Errors, StringComparison.Ordinal);
    }

    private static IEnumerable<Tick> OtherSymbols(Tick tick) =>
        Enumerable.Range(0, 20).Select(index => tick with { Symbol = $"S{index}" });

    /// <summary>Starts a monitor, has it take the ticks, and stops it in order.</summary>
    private static void RunThrough(Deployment deployment, List<Tick> ticks)
    {
        var run = deployment.Run(Deployment.AllButWeb, Market.FixedParameters).Ready();
        deployment.Send(ticks);
        deployment.Settle(Deployment.AllButWeb);
        run.Stop();
    }

    private static ILookup<string?, string> Undisturbed(IEnumerable<Tick> ticks)
    {
        using var calm = new Deployment(alwaysEmbedded: true);
        calm.Run("ingest,filter", Market.FixedParameters);
        calm.Send(ticks);
        calm.Settle("ingest,filter");
        var states = calm.Listen(Topic.States).Drained().Records;
        return states.ToLookup(record => record.Key, record => Market.WithoutEpoch(Tap.TextOf(record)));
    }
}
