using static RegimeMonitor.Stages.Tests.Alerts.AlertsBench;

namespace RegimeMonitor.Stages.Tests.Alerts;

public sealed class EarlyAlertTests : IDisposable
{
    private const double Crash = -0.1;
    private const double Storm = 0.9;

    private readonly AlertsBench alerts = new();

    public void Dispose() => alerts.Dispose();

    [Fact]
    public void The_first_preview_below_the_cte_raises_one_alert_for_its_bar()
    {
        alerts.Send(Given.State(1), Preview(2, value: -0.04), Preview(2, value: Math.Log(0.86)));
        alerts.Restart();
        alerts.Send(Preview(2, value: -0.2), Given.State(2), Preview(2, value: Crash), Preview(3, value: Crash));

        Assert.Equal(["SPX:7:2:early-cte-breach", "SPX:7:3:early-cte-breach"], alerts.Ids);
        var first = alerts.Alerts[0];
        Assert.Equal(("critical", Math.Log(0.86), -0.05), (first.Severity, first.Value, first.Limit));
        Assert.Equal("SPX has moved -14.00% so far in its open bar, below its 1% CTE of -4.88%", first.Message);
    }

    [Fact]
    public void A_preview_above_the_upper_cte_raises_the_same_kind()
    {
        var previous = new RiskFigures(-0.03, -0.05) { Upper = new(0.04, Math.Log(1.06)) };

        alerts.Send(Preview(1, value: Math.Log(1.07)) with { Previous = previous, UpperCteBreach = true });

        Assert.Equal(
            "SPX has moved +7.00% so far in its open bar, above its upper 1% CTE of +6.00%",
            Assert.Single(alerts.Alerts).Message
        );
        Assert.Contains("""regime_alerts_total{symbol="SPX",kind="early-cte-breach"} 1""", alerts.Metrics.Scrape());
    }

    [Fact]
    public void A_preview_of_the_bar_that_has_just_closed_raises_a_breach_but_no_entry()
    {
        alerts.Send(Given.State(1), Given.State(2), Preview(1, Storm, Crash), Preview(2, Storm, Crash));
        alerts.Send(Preview(3, Storm, Crash, epoch: 6));
        alerts.MoveClock();

        Assert.Equal(["SPX:7:2:early-cte-breach"], alerts.Ids);
    }

    [Fact]
    public void An_early_entry_is_raised_only_while_the_symbol_is_calm_and_the_real_one_follows()
    {
        alerts.Send(Given.State(1), Preview(2, 0.79), Preview(2, 0.8), Preview(2, Storm));
        alerts.Send(Given.State(2, Storm), Preview(3, Storm));
        alerts.MoveClock();

        Assert.Equal(["SPX:7:2:early-high-volatility", "SPX:7:2:high-volatility-entry"], alerts.Ids);
    }

    [Fact]
    public void An_entry_that_overtakes_a_calm_state_waits_for_it_and_then_for_the_clock()
    {
        alerts.Send(Given.State(1, Storm), Preview(3, Storm));
        alerts.MoveClock();
        alerts.Restart();
        alerts.Send(Given.State(2));
        Assert.Equal(["SPX:7:1:high-volatility-entry", "SPX:7:2:high-volatility-exit"], alerts.Ids);
        alerts.Outputs.Clear();

        alerts.Restart();
        alerts.MoveClock();
        alerts.Restart();
        alerts.Send(Preview(3, Storm));
        alerts.MoveClock();

        Assert.Equal(["SPX:7:3:early-high-volatility"], alerts.Ids);
    }

    [Fact]
    public void An_entry_that_overtakes_the_real_entry_is_dropped()
    {
        alerts.Send(Given.State(1), Preview(3, Storm), Given.State(2, Storm));
        alerts.MoveClock();

        Assert.Equal(["SPX:7:2:high-volatility-entry"], alerts.Ids);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_preview_that_overtakes_a_new_epoch_raises_each_alert_once(bool isEndAnnounced)
    {
        var preview = Preview(3, Storm, Crash, epoch: 8);
        alerts.Send(Given.State(1), preview, Given.State(2, Storm));
        if (isEndAnnounced)
        {
            alerts.EndEpoch(new StateId(7, 2));
        }

        alerts.Send(Given.State(1, epoch: 8) with { History = true }, Given.State(2, epoch: 8) with { History = true });
        alerts.MoveClock();
        alerts.Send(preview);

        Assert.Equal(
            ["SPX:8:3:early-cte-breach", "SPX:7:2:high-volatility-entry", "SPX:8:3:early-high-volatility"],
            alerts.Ids
        );
    }

    [Fact]
    public void A_preview_that_is_repeated_after_a_reset_pages_nobody_and_leaves_nothing_behind()
    {
        alerts.Send(Given.State(1), Preview(2, value: Crash));
        alerts.EndEpoch(new StateId(7, 1));
        alerts.Restore(alerts.Checkpoint(), publishedSince: alerts.Alerts);
        alerts.Send(Preview(2, value: Crash));

        Assert.Equal(["SPX:7:2:early-cte-breach"], alerts.Ids);
        Assert.Empty(alerts.Store.Symbols);
    }

    [Fact]
    public void Two_kills_in_a_row_repeat_no_early_alert()
    {
        alerts.Send(Given.State(1));
        var checkpoint = alerts.Checkpoint();
        RegimeState[] previews = [Preview(2, Storm, Crash), Preview(3, Storm, Crash)];
        alerts.Send([.. previews, Given.State(2)]);
        alerts.MoveClock();

        // The second owner dies after its first checkpoint, before it has read a preview.
        alerts.Restore(checkpoint, publishedSince: alerts.Alerts);
        alerts.Send(Given.State(2));
        alerts.Restart();
        alerts.Send(previews);
        alerts.MoveClock();

        Assert.Equal(
            [
                "SPX:7:2:early-cte-breach",
                "SPX:7:2:early-high-volatility",
                "SPX:7:3:early-cte-breach",
                "SPX:7:3:early-high-volatility",
            ],
            alerts.Ids
        );
    }

    [Fact]
    public void An_entry_that_was_due_at_the_checkpoint_and_then_published_is_not_repeated()
    {
        alerts.Send(Preview(2, Storm), Given.State(1));
        var checkpoint = alerts.Checkpoint();
        alerts.MoveClock();

        alerts.Restore(checkpoint, publishedSince: alerts.Alerts);
        alerts.MoveClock();

        Assert.Equal(["SPX:7:2:early-high-volatility"], alerts.Ids);
    }

    [Fact]
    public void A_preview_that_raises_nothing_gives_the_checkpoint_nothing_to_write()
    {
        alerts.Send(Given.State(1, Storm), Preview(2, value: Crash));
        alerts.Outputs.Clear();
        alerts.Store.Changed.Clear();

        alerts.Send(Preview(2), Preview(2, Storm, Crash), Preview(3, Storm) with { Healed = true });
        alerts.Send(Preview(2) with { Symbol = "NEW", High = null, CteBreach = null, Previous = null, Next = null });
        alerts.MoveClock();

        Assert.Empty(alerts.Outputs);
        Assert.Empty(alerts.Store.Changed);
    }

    [Fact]
    public void A_crash_that_is_left_once_a_wrong_close_is_taken_back_still_pages()
    {
        alerts.Send(Given.State(1, value: -2) with { Suspect = true, History = true });

        alerts.Send(Preview(2, Storm, Crash) with { Return = 2 + Crash, Healed = true, NetReturn = Crash });

        var alert = Assert.Single(alerts.Alerts);
        Assert.Equal(("early-cte-breach", Crash), (alert.Kind, alert.Value));
    }

    [Theory]
    [InlineData(0.79, "early-high-volatility high-volatility-entry high-volatility-exit")]
    [InlineData(0.8, "high-volatility-exit")]
    public void A_storm_that_came_with_a_backfill_raises_no_entry(double before, string kinds)
    {
        alerts.Send(Given.State(1) with { History = true });

        alerts.Send(Preview(2, Storm) with { PriorHigh = before }, Given.State(2, Storm) with { PriorHigh = before });
        alerts.Send(Preview(3, Storm), Given.State(3, Storm), Given.State(4));

        Assert.Equal(kinds.Split(' '), alerts.Alerts.Select(alert => alert.Kind));
    }

    [Fact]
    public void A_record_that_is_no_preview_is_set_aside()
    {
        alerts.SendRaw(Topic.Previews, [.. "nonsense"u8]);
        alerts.SendRaw(Topic.Previews, value: null);
        alerts.SendRaw(Topic.Previews, Given.State(1, value: Crash).Encode());

        Assert.Equal([Topic.Rejected, Topic.Rejected, Topic.Rejected], alerts.Outputs.Select(output => output.Topic));
    }
}
