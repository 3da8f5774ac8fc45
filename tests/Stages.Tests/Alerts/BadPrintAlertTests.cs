using System.Text.Json.Nodes;
using RegimeMonitor.Alerts;
using static RegimeMonitor.Stages.Tests.Alerts.AlertsBench;

namespace RegimeMonitor.Stages.Tests.Alerts;

public sealed class BadPrintAlertTests : IDisposable
{
    private const double Storm = 0.9;

    private static readonly double Tenth = Math.Log(0.1);

    private readonly AlertsBench alerts = new(new AlertRules { CteLimit = -0.1 });

    public void Dispose() => alerts.Dispose();

    [Theory]
    [InlineData(0.252, "-74.80%", ", or a 4-for-1 split")]
    [InlineData(0.125, "-87.50%", ", or an 8-for-1 split")]
    [InlineData(0.66, "-34.00%", ", or a 3-for-2 split")]
    [InlineData(0.78, "-22.00%", "")]
    [InlineData(10.1, "+910.00%", ", or a 1-for-10 reverse split")]
    [InlineData(1e300, "more than +1,000,000%", "")]
    public void A_suspect_move_says_so_and_names_a_split_that_would_explain_it(double ratio, string move, string split)
    {
        var value = Math.Log(ratio);
        alerts.Send(
            Preview(1, Storm, value) with
            {
                Suspect = true,
            },
            Given.State(1, Storm, value) with
            {
                Suspect = true,
            }
        );

        Assert.NotEmpty(alerts.Alerts);
        Assert.All(alerts.Alerts, alert =>
        {
            Assert.True((bool?)JsonNode.Parse(alert.Encode())!["suspect"]);
            var doubt = $". The move of {move} is suspect: it may be a wrong price{split}";
            Assert.EndsWith(doubt, alert.Message, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void In_a_basket_it_is_a_member_that_may_have_split()
    {
        var members = new Dictionary<string, double> { ["A"] = 0.01, ["B"] = Math.Log(0.25) };

        alerts.Send(Given.State(1, value: Math.Log(0.5)) with { Suspect = true, Members = members });

        Assert.EndsWith("a 4-for-1 split of B", Assert.Single(alerts.Alerts).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Messages_give_simple_returns_and_the_figures_stay_log_returns()
    {
        alerts.Send(WithCte(Given.State(1, value: Tenth), Math.Log(0.8)));

        Assert.Equal(
            [
                ("SPX moved -90.00%, below its 1% CTE of -4.88%", Tenth, -0.05),
                ("SPX has a forecast 1% CTE of -20.00%, past its limit of -9.52%", Math.Log(0.8), -0.1),
            ],
            alerts.Alerts.Select(alert => (alert.Message, alert.Value, alert.Limit))
        );
        Assert.False(JsonNode.Parse(alerts.Alerts[0].Encode())!.AsObject().ContainsKey("suspect"));
    }

    [Fact]
    public void A_healed_state_raises_only_the_withdrawal_of_the_bar_before()
    {
        alerts.Send(Given.State(1), Preview(2, value: Tenth), Suspect(2));
        alerts.Restart();
        var earlier = alerts.Ids.ToList();
        alerts.Outputs.Clear();

        alerts.Send(Healed(3, net: Math.Log(0.94)) with { High = Storm });

        var alert = Assert.Single(alerts.Alerts);
        Assert.Equal(("SPX:7:3:bad-print", "info"), (alert.Id, alert.Severity));
        Assert.Equal(earlier, alert.Withdraws);
        Assert.Equal(
            "SPX had a bad print: its move of -90.00% was taken back, leaving -6.00%, which is beyond its CTE. "
                + "Its alerts are withdrawn: early-cte-breach, high-volatility-entry, cte-breach, cte-limit",
            alert.Message
        );
    }

    [Fact]
    public void After_healing_there_is_no_exit_and_a_real_storm_raises_its_alerts()
    {
        alerts.Send(Suspect(1));
        alerts.Restart();
        alerts.Send(Healed(2));
        alerts.Outputs.Clear();

        alerts.Send(WithCte(Given.State(3, Storm), -0.2));

        Assert.Equal(["SPX:7:3:high-volatility-entry", "SPX:7:3:cte-limit"], alerts.Ids);
    }

    [Fact]
    public void A_symbol_that_was_volatile_before_the_print_stays_so()
    {
        alerts.Send(Given.State(1, Storm), Suspect(2), Healed(3), Given.State(4));

        Assert.Equal("SPX:7:4:high-volatility-exit", alerts.Ids.Last());
    }

    [Fact]
    public void The_print_leaves_the_calibration_and_a_drift_that_it_raised_is_armed_again()
    {
        alerts.Send([.. Enumerable.Range(1, 9).Select(sequence => Given.State(sequence, value: -0.04))]);
        alerts.Send(Suspect(10), Healed(11));
        Assert.Contains("""regime_calibration_forecasts{symbol="SPX"} 10""", alerts.Metrics.Scrape());
        Assert.Contains("""regime_calibration_var_breaches{symbol="SPX"} 9""", alerts.Metrics.Scrape());

        alerts.Send(Given.State(12, value: -0.04));

        var drifts = alerts.Alerts.Where(alert => alert.Kind == "model-drift");
        Assert.Equal([10, 12], drifts.Select(alert => alert.Sequence));
    }

    [Fact]
    public void An_older_record_of_the_calibration_does_not_bring_the_print_back()
    {
        var older = new Calibration();
        older.Add(Given.State(1));
        older.Add(Suspect(2));
        var newer = new Calibration();
        newer.Add(Healed(3));

        newer.Merge(older);

        Assert.Equal((2, 0), (newer.Forecasts, newer.VarBreaches));
    }

    [Fact]
    public void A_print_in_a_backfill_raises_nothing()
    {
        alerts.Send(Suspect(1) with { History = true }, Healed(2) with { History = true });

        Assert.Empty(alerts.Outputs);
    }

    private static RegimeState WithCte(RegimeState state, double cte) =>
        state with
        {
            Next = state.Next! with { Cte = cte },
        };

    private static RegimeState Suspect(long sequence) =>
        WithCte(Given.State(sequence, Storm, Tenth), -0.5) with
        {
            Suspect = true,
        };

    private static RegimeState Healed(long sequence, double net = 0.001) =>
        Given.State(sequence, value: net) with
        {
            Return = net - Tenth,
            NetReturn = net,
            Healed = true,
        };
}
