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
            Assert.Equal(Undisturbed.StateTexts(symbol), Upgrade.AtEnd.StateTexts(symbol));
            Assert.Equal(Undisturbed.AlertTexts(symbol), Upgrade.AtEnd.AlertTexts(symbol));
        }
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

        Assert.Equal(0, Upgrade.Rejections);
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

    /// <summary>The alerts of entering and leaving high volatility, which take turns.</summary>
    private static List<Alert> Spells(Published published, string symbol) =>
        published.Alerts(symbol).FindAll(alert => alert.Kind.StartsWith("high-volatility", StringComparison.Ordinal));
}
