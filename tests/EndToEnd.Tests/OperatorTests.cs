using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>Backfills, and the commands that repair a symbol.</summary>
public sealed class OperatorTests
{
    private const string Stages = "ingest,filter,recalibrate,alerts";

    [Fact]
    public void A_backfill_is_fitted_by_a_separate_service_and_pages_nobody()
    {
        using var deployment = new Deployment();
        var (fits, alerts, states) = (
            deployment.Listen(Topic.Parameters),
            deployment.Listen(Topic.Alerts),
            deployment.Listen(Topic.States)
        );
        var run = deployment.Run("ingest,filter,alerts").Ready();
        var recalibrate = deployment.Run("recalibrate").Ready();

        var backfill = Market.Returns("SPX").Take(450).Select(tick => tick with { History = true }).ToList();
        deployment.Send(backfill[..250]);
        fits.WaitFor(1);
        deployment.Send(backfill[250..]);
        deployment.Send(Enumerable.Range(0, 260).Select(day => new Tick("PEG", Market.Day(day)) { Return = 0 }));
        Eventually.True(() => fits.Texts.Exists(fit => (int)JsonNode.Parse(fit)!["fit"]!["observations"]! == 450));
        Eventually.True(() => run.Metric("regime_cte_ratio{symbol=\"SPX\"}") < 0);
        Assert.Equal(0, run.Metric("regime_alerts_total"));

        recalibrate.WaitForLog("No new parameters for PEG (unfittable)");
        var day = 260;
        Eventually.True(() =>
        {
            deployment.Send(new Tick("PEG", Market.Day(day++)) { Return = 0 });
            return states.States.Exists(state => state.Reason?.Contains("constant", StringComparison.Ordinal) == true);
        });
        deployment.Send(new Tick("SPX", Market.Day(450)) { Return = -0.5 });
        deployment.Settle(Stages);

        Assert.All(alerts.Drained().Alerts, alert => Assert.Equal(451, alert.Sequence));
        Assert.Contains(alerts.Alerts, alert => alert.Kind == "cte-breach");
        Assert.InRange(recalibrate.Metric("regime_fits_total{outcome=\"unfittable\"}")!.Value, 1, 1000);
        Assert.Equal(
            ["SPX", "PEG"],
            deployment
                .Command("watch", "--once", "--json")
                .Succeeds()
                .Lines.Select(line => (string?)JsonNode.Parse(line)!["symbol"])
        );
        Schemas.Check("fit", fits.Texts);
        Schemas.Check("alert", alerts.Texts);
        Schemas.Check("state", states.Drained().Texts.TakeLast(20));
    }

    [Fact]
    public void Pinned_parameters_hold_until_a_push_without_the_pin_and_a_reset_starts_a_new_epoch()
    {
        using var deployment = new Deployment();
        var (fits, states) = (deployment.Listen(Topic.Parameters), deployment.Listen(Topic.States));
        var run = deployment.Run(Stages).Ready();
        var ticks = Market.Returns("SPX").Take(850).ToList();

        deployment.Command("push", Market.Parameters, "--symbol", "SPX", "--pin").Succeeds();
        deployment.Send(ticks[..600]);
        deployment.Settle(Stages);
        var pinned = Assert.Single(states.Drained().States.Select(state => state.Version).Distinct());
        Assert.True((bool)JsonNode.Parse(Assert.Single(fits.Drained().Texts))!["pinned"]!);

        deployment.Command("push", Market.Parameters, "--symbol", "SPX").Succeeds();
        Eventually.True(() => fits.Count == 2);
        deployment.Send(ticks[600..]);
        Assert.NotEqual(pinned, FitDocument.TryDecode(fits.WaitFor(3).Records[2].Value)!.Version);

        Assert.Equal(2, deployment.Command("reset", "--symbol", "SPX", "--prefix", "misspelt").ExitCode);
        deployment.Command("reset", "--symbol", "SPX").Succeeds();
        deployment.Send(ticks[0]);
        var (old, fresh) = (states.WaitFor(851).States[^2], states.States[^1]);
        Assert.Equal((1, "warming", true), (fresh.Sequence, fresh.Status, fresh.Epoch > old.Epoch));

        deployment.Command("reset", "--symbol", "SPX", "--remove").Succeeds();
        Eventually.True(() => !run.Get("/metrics").Body.Contains("SPX", StringComparison.Ordinal));
        Assert.Empty(deployment.Command("watch", "--once", "--json").Succeeds().Lines);
    }
}
