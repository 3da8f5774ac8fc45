namespace RegimeMonitor.Models.Tests;

/// <summary>
/// A history from one source is followed by a feed from another. The forecasts are held to those that the same market
/// gives when every tick is seen throughout.
/// </summary>
public class ChangeOfSourceTests
{
    private const int History = 2500;
    private const int Live = 1500;
    private const int EveryTick = RealizedCases.TicksInBar;

    private static readonly FitOptions Options = new() { Family = "realized", Diagnose = false };
    private static readonly Observation[] Whole = Bars(inHistory: EveryTick, live: EveryTick);
    private static readonly double[] Benchmark = ModelFamilies.Fit(Whole[..History], Options).Model.ValuesAtRisk(Whole);

    /// <summary>Taken as they come, the ranges of 10, 4 and 2 ticks make the VaR 16%, 28% and 37% too small.</summary>
    [Theory]
    [InlineData(EveryTick, 10)]
    [InlineData(EveryTick, 4)]
    [InlineData(EveryTick, 2)]
    [InlineData(EveryTick, 0)]
    [InlineData(0, EveryTick)]
    [InlineData(4, EveryTick)]
    public void With_no_refit_the_var_is_soon_about_as_large(int inHistory, int live)
    {
        var bars = Bars(inHistory, live);

        var model = ModelFamilies.Fit(bars[..History], Options).Model;

        Assert.InRange(RelativeSize(model, bars, (History + 100)..), 0.95, 1.15);
    }

    [Theory]
    [InlineData(EveryTick, 4, 250)]
    [InlineData(EveryTick, 4, 1250)]
    [InlineData(EveryTick, 0, 1250)]
    [InlineData(0, EveryTick, 250)]
    [InlineData(0, 4, 250)]
    public void A_refit_on_a_window_of_both_sources_keeps_the_var_about_as_large(
        int inHistory,
        int live,
        int liveInWindow
    )
    {
        var bars = Bars(inHistory, live);
        var end = History + liveInWindow;

        var model = ModelFamilies.Fit(bars[liveInWindow..end], Options).Model;

        Assert.InRange(RelativeSize(model, bars, end..), 0.95, 1.15);
    }

    private static Observation[] Bars(int inHistory, int live) =>
        RealizedCases.Bars(History + Live, seed: 1, t => t < History ? inHistory : live);

    private static double RelativeSize(RegimeModel model, Observation[] bars, Range stretch) =>
        model.ValuesAtRisk(bars)[stretch].Zip(Benchmark[stretch], (found, right) => found / right).Average();
}
