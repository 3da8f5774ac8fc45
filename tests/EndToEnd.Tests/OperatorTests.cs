using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>Backfills, and the commands that repair a symbol.</summary>
public sealed class OperatorTests
{
    [Fact]
    public void A_backfill_is_fitted_by_a_separate_service_and_pages_nobody()
    {
        using var deployment = new Deployment();
        var fits = deployment.Listen(Topic.Parameters);
        var alerts = deployment.Listen(Topic.Alerts);
        var states = deployment.Listen(Topic.States);
        var run = deployment.Run("ingest,filter,alerts").Ready();
        var recalibrate = deployment.Run("recalibrate").Ready();

        var backfill = Market.Returns("SPX").Take(450).Select(tick => tick with { History = true }).ToList();
        deployment.Send(backfill[..250]);
        fits.WaitFor(1);
        deployment.Send(backfill[250..]);
        deployment.Send(Enumerable.Range(0, 260).Select(Pegged));
        Eventually.True(() => fits.Texts.Exists(fit => ObservationsOf(fit) == backfill.Count));
        Eventually.True(() => run.Metric("regime_cte_ratio{symbol=\"SPX\"}") < 0);
        Assert.Equal(0, run.Metric("regime_alerts_total"));

        recalibrate.WaitForLog("No new parameters for PEG (unfittable)");
        SendPeggedUntilItsStateSaysWhy(deployment, states, firstDay: 260);
        deployment.Send(Market.Return("SPX", day: 450, -0.5));
        deployment.Settle(Deployment.AllButWeb);

        Assert.All(alerts.Drained().Alerts, alert => Assert.Equal(451, alert.Sequence));
        Assert.Contains(alerts.Alerts, alert => alert.Kind == "cte-breach");
        Assert.InRange(recalibrate.Metric("regime_fits_total{outcome=\"unfittable\"}")!.Value, 1, 1000);
        Assert.Equal(["SPX", "PEG"], WatchedSymbols(deployment));
        Schemas.Check("fit", fits.Texts);
        Schemas.Check("alert", alerts.Texts);
        Schemas.Check("state", states.Drained().Texts.TakeLast(20));
    }

    [Fact]
    public void Pinned_parameters_hold_until_a_push_without_the_pin_and_a_reset_starts_a_new_epoch()
    {
        using var deployment = new Deployment();
        var fits = deployment.Listen(Topic.Parameters);
        var states = deployment.Listen(Topic.States);
        var run = deployment.Run(Deployment.AllButWeb).Ready();
        var ticks = Market.Returns("SPX").Take(850).ToList();

        deployment.Command("push", Market.Parameters, "--symbol", "SPX", "--pin").Succeeds();
        deployment.Send(ticks[..600]);
        deployment.Settle(Deployment.AllButWeb);
        var pinnedVersion = Assert.Single(states.Drained().States.Select(state => state.Version).Distinct());
        var announcement = JsonNode.Parse(Assert.Single(fits.Drained().Texts))!;
        Assert.True((bool)announcement["pinned"]!);

        deployment.Command("push", Market.Parameters, "--symbol", "SPX").Succeeds();
        Eventually.True(() => fits.Count == 2);
        deployment.Send(ticks[600..]);
        Assert.NotEqual(pinnedVersion, fits.WaitFor(3).Fits[2].Version);

        Assert.Equal(2, deployment.Command("reset", "--symbol", "SPX", "--prefix", "misspelt").ExitCode);
        deployment.Command("reset", "--symbol", "SPX").Succeeds();
        deployment.Send(ticks[0]);
        var old = states.WaitFor(851).States[^2];
        var fresh = states.States[^1];
        Assert.Equal(1, fresh.Sequence);
        Assert.Equal("warming", fresh.Status);
        Assert.True(fresh.Epoch > old.Epoch);

        deployment.Command("reset", "--symbol", "SPX", "--remove").Succeeds();
        Eventually.True(() => !run.Get("/metrics").Body.Contains("SPX", StringComparison.Ordinal));
        Assert.Empty(WatchedSymbols(deployment));
    }

    /// <summary>A tick of a symbol that never moves, and so cannot be fitted.</summary>
    private static Tick Pegged(int day) => Market.Return("PEG", day, 0);

    private static int ObservationsOf(string fit) => (int)JsonNode.Parse(fit)!["fit"]!["observations"]!;

    /// <summary>The reason for a failed fit shows only in the states that come after Filter has heard it.</summary>
    private static void SendPeggedUntilItsStateSaysWhy(Deployment deployment, Tap states, int firstDay)
    {
        var day = firstDay;
        Eventually.True(() =>
        {
            deployment.Send(Pegged(day));
            day++;
            return states.States.Exists(state => state.Reason?.Contains("constant", StringComparison.Ordinal) == true);
        });
    }

    private static List<string?> WatchedSymbols(Deployment deployment)
    {
        var watch = deployment.Command("watch", "--once", "--json").Succeeds();
        return watch.Lines.ConvertAll(line => (string?)JsonNode.Parse(line)!["symbol"]);
    }
}
