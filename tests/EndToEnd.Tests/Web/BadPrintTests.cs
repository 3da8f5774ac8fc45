using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Web;

public sealed class BadPrintTests
{
    [Fact]
    public async Task A_suspect_return_is_marked_and_once_it_is_healed_the_pair_is_charted_as_one()
    {
        using var deployment = new Deployment();
        deployment.Publish(Written.State("SPX", 1, 0.01), Written.State("SPX", 2, -2.3) with { Suspect = true });
        var web = deployment.Run("alerts,web").Ready();
        await using var browser = await Browser.OpenAsync(web.Url);
        await browser.SeeAsync(".symbols .badge", "Suspect");
        await browser.ClickAsync(".symbols a", "SPX");
        await browser.SeeAsync(".tiles dd", "−230.00%");
        await browser.SeeAsync(".alerts li", "Critical");
        Assert.Equal([-2.3], await DrawnAsync(browser, "Suspect"));

        deployment.Publish(Written.State("SPX", 3, 2.28) with { Healed = true, NetReturn = -0.02 });

        await browser.SeeAsync(".badge", "Healed");
        await browser.SeeAsync(".tiles dd", "−2.00%");
        Assert.Equal([0.01, -0.02], await DrawnAsync(browser, "Return"));
        Assert.Equal([-0.02], await DrawnAsync(browser, "Healed"));
        Assert.Empty(await DrawnAsync(browser, "CTE breach"));
        await browser.SeeAsync(".alerts li", "had a bad print");
        await browser.SeeAsync(".alerts li", "✕ Withdrawn");
        await browser.SeeAsync(".facts tr", "CTE breaches0");
        await browser.CheckLayoutsAsync("healed");
        Assert.Empty(browser.Problems);

        // Published returns are never revised, so the API still has both.
        var history = web.Api("/api/symbols/SPX/history").Items();
        Assert.Equal([0.01, -2.3, 2.28], history.Select(point => (double)point["return"]!));
    }

    [Fact]
    public void Once_its_states_have_expired_a_symbol_with_a_bad_print_has_the_history_of_one_without()
    {
        using var deployment = new Deployment(partitions: 1);
        var faults = deployment.Faults;
        var run = deployment.Run(Deployment.AllButWeb, Market.FixedParameters).Ready();
        var clean = Market.Prices("CLEAN").Take(40).ToList();
        var spoiled = clean.ConvertAll(tick => tick with { Symbol = "SPOILED" });
        var print = spoiled[20] with { Time = spoiled[20].Time.AddHours(1), Price = spoiled[20].Price / 10 };
        spoiled.Insert(21, print);
        deployment.Send([.. clean, .. spoiled]);
        deployment.Settle(Deployment.AllButWeb);
        run.Stop();

        // The states from just before the print stay, so the checkpoint and the topic both have the pair.
        faults.Expire(Topic.States, partition: 0, before: clean.Count + 15);
        var web = deployment.Run("web").Ready();

        var expected = web.Api("/api/symbols/CLEAN/history").Items().Select(Figures);
        var points = web.Api("/api/symbols/SPOILED/history").Items().ToList();
        Assert.Single(points, point => point["healed"] is not null);
        Assert.Equal(expected, points.Where(point => point["suspect"] is null).Select(Figures));

        static (string? Time, double Cte) Figures(JsonNode point) =>
            ((string?)point["time"], Math.Round((double)point["cte"]!, digits: 9));
    }

    private static async Task<IEnumerable<double>> DrawnAsync(Browser browser, string series) =>
        await browser.Page.EvaluateAsync<double[]>(
            $"name => {Browser.Chart}.series.find(series => series.name === name).data.filter(Number.isFinite)",
            series
        );
}
