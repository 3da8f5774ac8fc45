using RegimeMonitor.Streaming.Checkpoints;

namespace RegimeMonitor.EndToEnd.Tests.Recovery;

public sealed class RestartTests
{
    private const string Stages = "ingest,filter,alerts";

    [Fact]
    public void A_crash_and_changed_settings_lose_nothing_and_count_nothing_twice()
    {
        using var scratch = new Scratch();
        using var deployment = new Deployment();
        var states = deployment.Listen(Topic.States);
        var alerts = deployment.Listen(Topic.Alerts);
        var ticks = Market.Returns("SPX").Take(900).ToList();
        var first = deployment.Run(Stages, Market.FixedParameters).Ready();
        deployment.Send(ticks[..450]);
        deployment.Settle(Stages);
        first.Kill();
        var before = alerts.Drained().Alerts;

        deployment.Send(ticks[450..]);
        var changed = scratch.Write("changed.json", """{"level":0.2,"entryProbability":0.5}""");
        var second = deployment.Run(Stages, [.. Market.FixedParameters, "--config", changed]);
        deployment.Settle(Stages);

        Assert.Equal(
            Enumerable.Range(1, 900).Select(sequence => (sequence, sequence <= 450 ? 0.01 : 0.2)),
            states.Drained().States.Select(state => ((int)state.Sequence, state.Next!.Level))
        );
        Assert.Equal(before, alerts.Drained().Alerts.Where(alert => alert.Sequence <= 450));
        Assert.Equal(
            states.States.Where(state => state.CteBreach == true).Select(state => state.Sequence),
            alerts.Alerts.Where(alert => alert.Kind == "cte-breach").Select(alert => alert.Sequence)
        );
        Assert.Equal(alerts.Count - before.Count, second.Metric("regime_alerts_total"));
    }

    [Fact]
    public void After_sigterm_the_state_outlives_the_retention_of_every_other_topic()
    {
        using var deployment = new Deployment(partitions: 1);
        var faults = deployment.Faults;
        var states = deployment.Listen(Topic.States);
        var fits = deployment.Listen(Topic.Parameters);
        var ticks = Market.Prices("SPX").Take(501).ToList();
        var first = deployment.Run(Stages + ",recalibrate").Ready();
        deployment.Send(ticks[..251]);
        fits.WaitFor(1);
        deployment.Send(ticks[251..301]);
        deployment.Settle(Stages + ",recalibrate");
        first.Terminate();
        first.Succeeds();
        states.Drained();
        Topic[] inputs = [Topic.Ticks, Topic.Journal, Topic.States];
        foreach (var topic in inputs)
        {
            faults.Expire(topic, partition: 0, before: deployment.Ends(topic)[0]);
        }

        var second = deployment.Run(Stages + ",recalibrate").Ready();
        deployment.Send(ticks[301..]);

        Assert.Equal(500, fits.WaitFor(2).Fits[1].Fit!.Observations);
        Assert.Equal(
            Enumerable.Range(1, 500).Select(sequence => (sequence, sequence > 250)),
            states.Drained().States.Select(state => ((int)state.Sequence, state.IsReady))
        );
        Assert.Equal(0, second.Metric("regime_input_losses_total"));
    }

    [Theory]
    [InlineData("ingest")]
    [InlineData("filter")]
    public void A_stage_that_retention_overtook_says_how_much_was_lost_and_carries_on(string stage)
    {
        using var deployment = new Deployment(partitions: 1);
        var faults = deployment.Faults;
        var states = deployment.Listen(Topic.States);
        var ticks = Market.Prices("SPX").Take(40).ToList();
        string[] stages = ["ingest", "filter"];
        var runs = stages.ToDictionary(name => name, name => deployment.Run(name, Market.FixedParameters));
        deployment.Send(ticks[..10]);
        deployment.Settle("ingest,filter");
        runs[stage].Kill();

        deployment.Send(ticks[10..30]);
        var input = stage == "ingest" ? Topic.Ticks : Topic.Journal;
        Eventually.True(() => deployment.Ends(input)[0] == 30);
        faults.Expire(input, partition: 0, before: 30);
        deployment.Send(ticks[30..]);
        var restarted = deployment.Run(stage, Market.FixedParameters);
        deployment.Settle("ingest,filter");

        restarted.WaitForLog("Lost 20 records");
        Assert.Equal(20, restarted.Metric("regime_lost_records_total"));
        Assert.Equal(Enumerable.Range(1, 18), states.Drained().States.Select(state => (int)state.Sequence));

        // No return spans the loss: the first price after it is only the reference for the second.
        var afterLoss = Assert.Single(states.States, state => state.Gap);
        Assert.Equal(10, afterLoss.Sequence);
        Assert.Equal(Math.Log(ticks[31].Price!.Value / ticks[30].Price!.Value), afterLoss.Return);
    }

    [Fact]
    public void A_checkpoint_of_a_newer_format_stops_the_stage()
    {
        using var deployment = new Deployment(partitions: 1);
        const byte Newer = CheckpointFormat.Version + 1;
        var markerKey = CheckpointKey.MarkerOf(0).ToString();
        deployment.Publisher.Send(Topic.FilterCheckpoints, partition: 0, markerKey, [Newer]);
        deployment.Flush();

        var run = deployment.Run("filter");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains($"holds a checkpoint in format {Newer}", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Sigterm_ends_the_process_in_order_even_with_no_broker()
    {
        using var deployment = new Deployment();
        var faults = deployment.Faults;
        var run = deployment.Run(Stages + ",recalibrate,web").Ready();
        deployment.Send(Market.Returns("SPX").Take(10));

        faults.TakeDown();
        run.Terminate();

        run.Succeeds();
    }

    [Fact]
    public void A_standby_with_no_partition_is_ready_and_warns_that_the_input_has_too_few()
    {
        using var deployment = new Deployment(partitions: 1);

        Cli[] both = [deployment.Run("ingest").Ready(), deployment.Run("ingest")];

        Eventually.True(() => Array.TrueForAll(both, instance => instance.IsReady));
        var standby = Assert.Single(both, instance => instance.Metric("regime_consumer_lag_records") is null);
        standby.WaitForLog("has fewer partitions than this stage has instances");
    }

    [Fact]
    public void While_the_broker_is_away_the_monitor_is_not_ready_and_then_it_resumes()
    {
        using var deployment = new Deployment();
        var faults = deployment.Faults;
        var states = deployment.Listen(Topic.States);
        var run = deployment.Run(Stages, Market.FixedParameters).Ready();
        var ticks = Market.Returns("SPX").Take(20).ToList();
        deployment.Send(ticks[..10]);

        faults.TakeDown();
        run.WaitUntilNotReady("broker: the broker does not answer");
        Assert.Equal(200, run.Get("/healthz").Status);
        faults.BringUp();
        deployment.Send(ticks[10..]);
        run.Ready();
        deployment.Settle(Stages);

        Assert.Equal(Enumerable.Range(1, 20), states.Drained().States.Select(state => (int)state.Sequence).Distinct());
    }
}
