using System.Text.Json;
using RegimeMonitor.Models.Latent;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Tests;

public class MomentTests
{
    [Fact]
    public void A_regime_may_be_explosive_and_each_moment_exists_only_while_its_radius_is_below_one()
    {
        // With independent regimes the radius of order k is E[a^k]: 0.65, 0.845, 1.0985.
        var moments = Of(
            """
            {"model":"msvar","intercept":[[0],[0]],"ar":[[[[0]]],[[[1.3]]]],"covariance":[[[1]],[[1]]],
             "transition":[[0.5,0.5],[0.5,0.5]]}
            """
        );

        Assert.Equal([0.65, 0.845, 1.0985], moments.SpectralRadii, Near.Within(1e-12));
        Assert.Equal(1 / (1 - 0.845), moments.Series[0].Variance!.Value, 1e-9);
        Assert.Null(moments.Series[0].Skewness);
        Assert.Null(moments.Series[0].Kurtosis);
        Assert.True(moments.IsStable);
        Assert.Contains("spectral radius of order 3", moments.Notes[0], StringComparison.Ordinal);
    }

    [Fact]
    public void An_explosive_regime_that_the_chain_leaves_for_good_has_no_say()
    {
        var moments = Of(
            """
            {"model":"msvar","intercept":[[0],[0]],"ar":[[[[0.5]]],[[[3]]]],"covariance":[[[4]],[[1]]],
             "transition":[[1,0],[0.1,0.9]]}
            """
        );

        Assert.Equal(4 / (1 - 0.25), moments.Series[0].Variance!.Value, 1e-9);
    }

    [Fact]
    public void A_t_has_no_moments_from_its_degrees_of_freedom_up()
    {
        var low = new LatentRegime(Mean: 0, Scale: 1, Nu: 6, Rho: -0.5);
        var high = new LatentRegime(Mean: 0, Scale: 2, Nu: 3.7, Rho: -0.5);

        var moments = new LatentModel(low, high, alpha: 0.9, tau: 0).Moments();

        // Each regime holds half the time, and has the variance scale² · ν/(ν − 2).
        Assert.Equal(0.5 * 6 / 4 + 0.5 * 4 * 3.7 / 1.7, moments.Series[0].Variance!.Value, 1e-12);
        Assert.Null(moments.Series[0].Kurtosis);
        Assert.Equal(["kurtosis: no such moment exists, since nu is not above 4"], moments.Notes);
    }

    private static StationaryMoments Of(string parameters) =>
        ModelFamilies.Parse(JsonElement.Parse(parameters)).Moments();
}
