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

    private static async Task<IEnumerable<double>> DrawnAsync(Browser browser, string series) =>
        await browser.Page.EvaluateAsync<double[]>(
            $"name => {Browser.Chart}.series.find(series => series.name === name).data.filter(Number.isFinite)",
            series
        );
}
