namespace RegimeMonitor.EndToEnd.Tests.Upgrade;

/// <summary>The tests share one <see cref="UpgradeRun"/>, since it is slow.</summary>
public sealed class UpgradeTests
{
    private static readonly Lazy<UpgradeOutcome> SharedUpgrade = new(UpgradeRun.Upgraded);
    private static readonly Lazy<Published> SharedUndisturbed = new(UpgradeRun.Undisturbed);

    private static UpgradeOutcome Upgrade => SharedUpgrade.Value;

    private static Published Undisturbed => SharedUndisturbed.Value;

    [Fact]
    public void With_fixed_parameters_the_states_and_alerts_are_those_of_an_undisturbed_run()
    {
        foreach (var symbol in UpgradeMarket.Fixed)
        {
            Assert.Contains(Undisturbed.States(symbol), state => state.IsReady);
            Assert.Equal(Undisturbed.StatesAsReleased(symbol), Upgrade.AtEnd.StatesAsReleased(symbol));
            Assert.Equal(Undisturbed.AlertsAsReleased(symbol), Upgrade.AtEnd.AlertsAsReleased(symbol));
            Assert.All(Upgrade.AtEnd.Alerts(symbol), alert =>
                Assert.StartsWith($"{symbol} ", alert.Message, StringComparison.Ordinal)
            );
        }
    }

    [Fact]
    public void The_catch_up_neither_rejects_nor_heals_what_the_release_had_let_through()
    {
        const string Symbol = UpgradeMarket.WrongBefore;
        var states = Upgrade.AtEnd.States(Symbol);
        var wrongClose = states.Single(state => state.Time == UpgradeMarket.WrongCloseOf(Symbol));

        Assert.InRange(
            wrongClose.Sequence,
            Upgrade.AtCheckpoint.States(Symbol).Count + 1,
            UpgradeRun.LastPublished - 1
        );
        Assert.True(wrongClose.CteBreach);
        Assert.DoesNotContain(states, state => state.Healed);
        Assert.Equal(Undisturbed.States(Symbol)[^1].High, states[^1].High);
        Assert.DoesNotContain(BadPrintOf(Symbol), Upgrade.Rejections);
    }

    [Fact]
    public void After_the_upgrade_a_bad_print_is_rejected_and_a_wrong_close_is_healed()
    {
        const string Symbol = UpgradeMarket.WrongAfter;
        var states = Upgrade.AtEnd.States(Symbol);
        var reversal = states.FindIndex(state => state.Time > UpgradeMarket.WrongCloseOf(Symbol));

        Assert.Equal(
            Undisturbed.StatesAsReleased(Symbol)[..reversal],
            Upgrade.AtEnd.StatesAsReleased(Symbol)[..reversal]
        );
        Assert.True(states[reversal - 1].Suspect);
        Assert.True(states[reversal].Healed);
        Assert.Single(Upgrade.AtEnd.Alerts(Symbol), alert => alert.Kind == "bad-print");
        Assert.Single(Upgrade.Rejections, BadPrintOf(Symbol));
    }

    [Fact]
    public void Nothing_is_rejected_but_bad_prints_that_the_release_had_not_seen()
    {
        var firstUnpublished = UpgradeMarket.OpenBarAt(UpgradeRun.LastPublished);

        Assert.All(Upgrade.Rejections, rejection => Assert.Equal("bad-print", rejection.Reason));
        Assert.All(Upgrade.Rejections, rejection => Assert.True(rejection.Time >= firstUnpublished));
    }

    /// <summary>The other tests run without that topic too. This one shows that its absence would be noticed.</summary>
    [Fact]
    public void Only_a_config_with_previews_needs_their_topic()
    {
        using var deployment = new Deployment();
        deployment.Faults.Remove(Topic.Previews);

        var unchanged = deployment.Run($"{Deployment.AllButWeb},web", "--bar", "1h");
        var withPreviews = deployment.Run("alerts", "--bar", "1h", "--preview", "1s");

        unchanged.Ready();
        Assert.NotEqual(0, withPreviews.ExitCode);
        Assert.Contains($"{deployment.Prefix}.previews", withPreviews.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void The_Filter_of_the_release_works_between_todays_other_stages()
    {
        var mixed = UpgradeRun.WithFilterOfRelease();

        foreach (var symbol in UpgradeMarket.Fixed.Append(UpgradeMarket.WrongAfter))
        {
            Assert.Equal(Undisturbed.StateTexts(symbol), mixed.StateTexts(symbol));
            Assert.Equal(Undisturbed.AlertsAsReleased(symbol), mixed.AlertsAsReleased(symbol));
        }

        Assert.All(UpgradeMarket.Refitted, symbol => Assert.NotEmpty(mixed.Fits(symbol)));
    }

    [Fact]
    public void Every_return_has_one_state_and_the_numbering_goes_on_in_the_same_epoch()
    {
        foreach (var symbol in UpgradeMarket.All)
        {
            var states = Upgrade.AtEnd.States(symbol);
            Assert.Equal(
                Undisturbed.States(symbol).Select(state => (state.Sequence, state.Time, state.Return)),
                states.Select(state => (state.Sequence, state.Time, state.Return))
            );
            Assert.Single(states.DistinctBy(state => state.Epoch));
            Assert.DoesNotContain(states, state => state.Gap);
        }

        Assert.Equal(0, Upgrade.InputLosses);
    }

    [Fact]
    public void A_volatile_spell_that_began_before_the_checkpoint_ends_after_it()
    {
        var volatileSymbols = UpgradeMarket.Fixed.Where(symbol => Spells(Upgrade.AtCheckpoint, symbol).Count % 2 == 1);

        Assert.Contains(volatileSymbols, symbol =>
            Spells(Upgrade.AtEnd, symbol).Count > Spells(Upgrade.AtCheckpoint, symbol).Count
        );
        foreach (var symbol in UpgradeMarket.All)
        {
            Assert.All(Spells(Upgrade.AtEnd, symbol), (alert, index) =>
                Assert.Equal(index % 2 == 0 ? "high-volatility-entry" : "high-volatility-exit", alert.Kind)
            );
        }
    }

    [Fact]
    public void With_refits_every_breach_has_one_alert()
    {
        foreach (var symbol in UpgradeMarket.Refitted)
        {
            Assert.Equal(
                Upgrade.AtEnd.States(symbol).Where(state => state.CteBreach == true).Select(state => state.Sequence),
                Upgrade.AtEnd.Alerts(symbol).Where(alert => alert.Kind == "cte-breach").Select(alert => alert.Sequence)
            );
        }
    }

    [Fact]
    public void The_next_refit_comes_on_time_and_sees_the_whole_window()
    {
        int[] windows = [UpgradeRun.ReleaseFit, UpgradeRun.ReleaseRefit, UpgradeRun.TodaysRefit];
        foreach (var symbol in UpgradeMarket.Refitted)
        {
            var fits = Upgrade.AtEnd.Fits(symbol);
            var firstReturn = Upgrade.AtEnd.States(symbol)[0];
            Assert.Equal(windows, fits.Select(fit => fit.Fit!.Observations));
            Assert.All(fits, fit => Assert.Equal(firstReturn.Time, fit.Fit!.From));
        }
    }

    [Fact]
    public void The_parameters_of_the_release_stay_in_force_until_the_next_refit()
    {
        foreach (var symbol in UpgradeMarket.Refitted)
        {
            var states = Upgrade.AtEnd.States(symbol);
            var ofRelease = Upgrade.AtCheckpoint.Fits(symbol)[^1];
            var ofToday = Upgrade.AtEnd.Fits(symbol)[^1];
            var untilRefit = states[UpgradeRun.ReleaseRefit..UpgradeRun.TodaysRefit];
            Assert.All(untilRefit, state => Assert.Equal(ofRelease.Version, state.Version));
            Assert.All(states[UpgradeRun.TodaysRefit..], state => Assert.Equal(ofToday.Version, state.Version));
        }
    }

    [Fact]
    public void The_web_stage_shows_every_symbol_with_the_returns_that_only_checkpoints_hold()
    {
        foreach (var symbol in UpgradeMarket.All)
        {
            var states = Upgrade.AtEnd.States(symbol);
            var page = Upgrade.Pages[symbol];
            Assert.Equal(states[^1].Return, (double?)page["state"]!["return"]);
            Assert.Equal(states[^1].Version, (string?)page["parameters"]!["version"]);
            Assert.Equal(
                states.Select(state => state.Sequence),
                Upgrade.Histories[symbol].AsArray().Select(point => (long)point!["sequence"]!)
            );
        }
    }

    private static Rejected BadPrintOf(string symbol) => new(symbol, "bad-print", UpgradeMarket.BadPrintOf(symbol));

    /// <summary>The alerts of entering and leaving high volatility, which take turns.</summary>
    private static List<Alert> Spells(Published published, string symbol) =>
        published.Alerts(symbol).FindAll(alert => alert.Kind.StartsWith("high-volatility", StringComparison.Ordinal));
}
