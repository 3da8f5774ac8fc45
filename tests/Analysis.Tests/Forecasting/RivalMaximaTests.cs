using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Tests.Forecasting;

/// <summary>A calm window has maxima that read its regimes in opposite ways, and fit about equally well.</summary>
public class RivalMaximaTests
{
    private static readonly FitOptions Quick = new() { Diagnose = false };

    [Theory]
    [InlineData(299)]
    [InlineData(300)]
    [InlineData(301)]
    public void A_fit_of_the_calm_of_2004_warns_of_its_rival(int count)
    {
        var fit = ParameterSet.Fit(IndexFrom2004()[..count], new FitOptions());

        Assert.Contains(fit.Warnings, warning => warning.Contains("rival maximum", StringComparison.Ordinal));
    }

    [Fact]
    public void A_refit_that_only_climbs_from_the_parameters_in_force_warns_of_its_rival_too()
    {
        var returns = IndexFrom2004();
        var inForce = ParameterSet.Fit(returns[..300], Quick).Parameters;

        var fit = ParameterSet.Fit(returns[..301], new FitOptions { FromPreviousOnly = true }, inForce);

        Assert.Contains(fit.Warnings, warning => warning.Contains("rival maximum", StringComparison.Ordinal));
    }

    [Fact]
    public void A_fit_whose_window_holds_the_storm_of_2008_has_no_rival()
    {
        var fit = ParameterSet.Fit(IndexFrom2004()[..1500], new FitOptions());

        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("rival", StringComparison.Ordinal));
    }

    [Fact]
    public void Refits_through_the_calm_of_2004_stay_with_their_maximum_though_searches_from_scratch_do_not()
    {
        var returns = IndexFrom2004();
        var fromScratch = ParameterSet.Fit(returns[..300], Quick).Parameters;
        var inForce = ParameterSet.Fit(returns[..299], Quick).Parameters;
        Assert.InRange(ShareOfHigh(fromScratch, returns[..300]), 0.8, 1);

        for (var count = 300; count < 330; count++)
        {
            inForce = AfterRefit(inForce, returns[..count]);
            Assert.InRange(ShareOfHigh(inForce, returns[..count]), 0, 0.3);
        }
    }

    [Fact]
    public void Where_there_are_no_regimes_at_all_no_refit_flips_the_latest_one()
    {
        var flipsFromScratch = 0;
        for (var seed = 1; seed <= 20; seed++)
        {
            var noise = Normal.Samples(new Xoshiro256StarStar(seed), mean: 0, stddev: 0.01);
            Observation[] returns = [.. noise.Take(350).Select((value, day) => new Observation(Given.Day(day), value))];
            var inForce = ParameterSet.Fit(returns[..300], Quick).Parameters;
            bool Flips(ParameterSet next) => Math.Abs(Highs(next, returns)[^1] - Highs(inForce, returns)[^1]) > 0.5;

            Assert.False(Flips(AfterRefit(inForce, returns)));
            flipsFromScratch += Flips(ParameterSet.Fit(returns, Quick).Parameters) ? 1 : 0;
        }

        Assert.True(flipsFromScratch > 0);
    }

    [Fact]
    public void A_refit_that_is_clearly_better_does_change_the_regimes()
    {
        var returns = IndexFrom2004();
        var ofCalm = ParameterSet.Fit(returns[..300], Quick).Parameters;

        var afterStorm = AfterRefit(ofCalm, returns[..1250]);

        Assert.InRange(ShareOfHigh(ofCalm, returns[..1250]), 0.7, 1);
        Assert.InRange(ShareOfHigh(afterStorm, returns[..1250]), 0, 0.4);
    }

    [Theory]
    [InlineData(0.999, "ambiguous")]
    [InlineData(0.001, "accepted")]
    public void A_blend_whose_threshold_has_moved_is_refused_only_if_that_would_page(double highShare, string outcome)
    {
        var returns = Zoo.All["graded"].Draw(600, seed: 1);
        var options = Quick with { Family = "blend", FromPreviousOnly = true };
        var fit = ParameterSet.Fit(returns, options);
        Assert.InRange(Highs(fit.Parameters, returns)[^1], 0, 0.5);

        // Another threshold changes the regimes, and no density.
        var moved = fit with { Model = ParameterSet.Fit(returns, options with { HighShare = highShare }).Model };

        Assert.Equal(outcome, Refit.Judge(moved, new(returns, Bar: null, Last: default, options, fit.Parameters)).Code);
    }

    [Theory]
    [InlineData("graded")]
    [InlineData("blend")]
    public void A_new_share_of_high_volatility_is_adopted_though_it_changes_the_regimes_for_no_gain(string family)
    {
        var returns = Zoo.All["graded"].Draw(600, seed: 1);
        var options = Quick with { Family = family };
        var inForce = ParameterSet.Fit(returns, options).Parameters;

        var outcome = Refit.Run(new(returns, Bar: null, Last: default, options with { HighShare = 0.8 }, inForce));

        Assert.InRange(ShareOfHigh(outcome.Fit!.Parameters, returns), 0.7, 0.9);
    }

    private static ParameterSet AfterRefit(ParameterSet inForce, Observation[] window) =>
        Refit.Run(new FitRequest(window, Bar: null, Last: default, Quick, inForce)).Fit?.Parameters ?? inForce;

    private static double ShareOfHigh(ParameterSet parameters, Observation[] returns) =>
        Highs(parameters, returns).Average();

    private static double[] Highs(ParameterSet parameters, Observation[] returns)
    {
        var filter = parameters.Model.CreateFilter();
        return Array.ConvertAll(returns, observation =>
        {
            filter.Update(observation);
            return filter.HighProbability;
        });
    }

    private static Observation[] IndexFrom2004()
    {
        var path = Repository.MarketData("sp500-daily.csv");
        var options = new ReadOptions { From = new DateOnly(2004, 1, 1) };
        var series = MarketFile.Read(path, () => File.OpenRead(path), options, new ReadReport(path)).Single();
        return [.. series.Returns.Select(tick => Finished.Of(tick).Observation)];
    }
}
