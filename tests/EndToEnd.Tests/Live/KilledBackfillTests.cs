namespace RegimeMonitor.EndToEnd.Tests.Live;

/// <summary>A backfill changes each symbol wholly or not at all, whatever is killed.</summary>
public sealed class KilledBackfillTests
{
    // The journal carries a history in pieces of this many returns, and Filter publishes it in slices.
    private const int Piece = 10_000;
    private const int Slice = 1000;

    [Fact]
    public void A_command_killed_half_way_leaves_old_histories_and_whole_new_ones_and_a_second_run_completes()
    {
        const int Cut = 3;
        using var desk = new Desk();
        var symbols = Enumerable.Range(0, 12).Select(index => $"S{index:D2}").ToList();
        var old = symbols.ConvertAll(symbol => Prices.Daily(symbol, days: 20, seed: 1));
        var files = symbols.ConvertAll(one => Prices.Daily(one, days: one == symbols[Cut] ? Piece + 50 : 50, seed: 2));
        files.ForEach(prices => desk.WritePrices("prices", prices));
        var first = desk.Run("ingest,filter").Ready();
        desk.Send(old.SelectMany(prices => prices));
        desk.Deployment.Settle("ingest,filter");

        // While Filter is away, the command gets no further than the first piece of the long history.
        first.Stop();
        var entriesBefore = desk.Deployment.Ends(Topic.Journal)[0];
        var killed = desk.Backfill(desk.Files["prices"], "--no-wait");
        Eventually.True(() => desk.Deployment.Ends(Topic.Journal)[0] > entriesBefore + Cut, () => killed.Errors);
        killed.Kill();
        desk.Run("ingest,filter").Ready();
        desk.Deployment.Settle("ingest,filter");

        var between = desk.Histories();
        var isOld = symbols.ConvertAll(symbol => between[symbol].TrueForAll(state => !state.History));
        Assert.Equal((false, true), (isOld[0], isOld[^1]));
        foreach (var (index, symbol) in symbols.Index())
        {
            var expected = Prices.Returns(isOld[index] ? old[index] : files[index]);
            Eventually.True(() => desk.Histories()[symbol].Count >= expected.Count);
            Prices.AssertReturns(expected, desk.Histories()[symbol]);
        }

        desk.Backfill(desk.Files["prices"], "--no-wait").Succeeds();

        var after = desk.Histories();
        Assert.All(files, prices => Prices.AssertReturns(Prices.Returns(prices), after[prices[0].Symbol]));
        Assert.Empty(desk.Rejected.Drained().Texts);
    }

    [Fact]
    public void A_history_of_several_pieces_goes_out_whole_though_filter_is_killed_meanwhile()
    {
        const int LiveTicks = 5;
        using var desk = new Desk();
        var prices = Prices.Daily("SPX", days: 2 * Piece + Slice);
        var filter = desk.Run("filter", Market.FixedParameters);
        desk.Run("ingest,alerts").Ready();
        filter.Ready();

        var backfill = desk.Backfill(desk.WritePrices("prices", prices[..^LiveTicks]), "--no-wait");
        desk.States.WaitFor(2 * Slice + 1);
        filter.Kill();
        desk.Send(prices[^LiveTicks..]);
        desk.Run("filter", Market.FixedParameters);
        backfill.Succeeds();
        desk.Deployment.Settle(Desk.StagesWithoutFits);

        var states = desk.Histories()["SPX"];
        Prices.AssertReturns(Prices.Returns(prices), states);
        Assert.Equal(states[^LiveTicks..], states.Where(state => !state.History));

        var whole = Path.Combine(desk.WritePrices("whole", prices), "SPX.csv");
        var undisturbed = Cli.JsonLines(["filter", whole, .. Market.FixedParameters]);
        Assert.Equal(
            undisturbed.Select(line => (double)line["next"]!["cte"]!),
            states.Select(state => state.Next!.Cte)
        );
        Assert.DoesNotContain(desk.Alerts.Drained().Alerts, alert => states[(int)alert.Sequence - 1].History);
        Assert.Empty(desk.Rejected.Drained().Texts);
    }
}
