using System.Text.Json;
using System.Text.Json.Nodes;

namespace RegimeMonitor.Models.Tests;

/// <summary>Which latent, GJR and blend models count as ones that a fit with given options could have given.</summary>
public class AllowedFormTests
{
    // It uses no freedom that an option can deny, but for its two scales and its stationary factor.
    private const string Plainest = """{"model":"latent","errors":"normal","scale":[1,2],"alpha":0.9,"tau":1}""";

    private const string PlainestGjr = """
        {"errors":"normal","omega":0.05,"alpha":0.03,"gamma":0.1,"beta":0.87,"variance":1}
        """;

    private const string PlainestGraded = """
        {"model":"graded","errors":"normal","level":0,"slope":0.1,"alpha":0.9,"tau":1.5474}
        """;

    [Theory]
    [InlineData("""{}""", Errors.Normal, true)]
    [InlineData("""{}""", Errors.SkewT, true)]
    [InlineData("""{"errors":"t","nu":5}""", Errors.Normal, false)]
    [InlineData("""{"errors":"t","nu":5}""", Errors.T, true)]
    [InlineData("""{"errors":"t","nu":5}""", Errors.SkewT, true)]
    [InlineData("""{"errors":"skew-t","nu":5,"skew":0.8}""", Errors.T, false)]
    [InlineData("""{"errors":"skew-t","nu":5,"skew":0.8}""", Errors.SkewT, true)]
    [InlineData("""{"errors":"skew-t","nu":5,"skew":1}""", Errors.T, true)]
    [InlineData("""{"errors":"skew-t","nu":5,"skew":1}""", Errors.Normal, false)]
    public void Fat_tails_and_skew_need_errors_that_have_them(string changes, Errors errors, bool isAllowed)
    {
        var options = new FitOptions { Errors = errors };

        Assert.Equal(isAllowed, Allows(options, Latent(changes)));
        Assert.Equal(isAllowed, Allows(options, Blend(gjrChanges: changes)));
    }

    [Theory]
    [InlineData("""{"rho":0}""", Endogeneity.None, true)]
    [InlineData("""{"rho":-0.5}""", Endogeneity.None, false)]
    [InlineData("""{"rho":[0,-0.5]}""", Endogeneity.None, false)]
    [InlineData("""{"rho":-0.5}""", Endogeneity.Constant, true)]
    [InlineData("""{"rho":[0,-0.5]}""", Endogeneity.Constant, false)]
    [InlineData("""{"rho":[0.3,-0.5]}""", Endogeneity.ByRegime, true)]
    public void A_rho_needs_endogeneity_and_two_need_it_by_regime(string changes, Endogeneity kind, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(new() { Endogeneity = kind }, Latent(changes)));

    [Theory]
    [InlineData("""{"mean":0}""", Mean.Zero, true)]
    [InlineData("""{"mean":0.1}""", Mean.Zero, false)]
    [InlineData("""{"mean":0}""", Mean.Sample, true)]
    [InlineData("""{"mean":0.1}""", Mean.Sample, true)]
    public void Any_common_mean_is_allowed_unless_it_is_held_at_zero(string changes, Mean mean, bool isAllowed)
    {
        var options = new FitOptions { Mean = mean };

        Assert.Equal(isAllowed, Allows(options, Latent(changes)));
        Assert.Equal(isAllowed, Allows(options, Blend(gjrChanges: changes)));
    }

    [Theory]
    [InlineData(Mean.Zero, false)]
    [InlineData(Mean.Sample, false)]
    [InlineData(Mean.ByRegime, true)]
    public void Switching_means_need_a_mean_by_regime(Mean mean, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(new() { Mean = mean }, Latent("""{"mean":[0,-0.2]}""")));

    [Theory]
    [InlineData("""{"alpha":1}""", true, true)]
    [InlineData("""{"alpha":1}""", false, false)]
    [InlineData("""{"alpha":0.9}""", true, false)]
    public void The_factor_has_a_unit_root_exactly_if_the_options_do(string changes, bool unitRoot, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(new() { UnitRoot = unitRoot }, Latent(changes)));

    [Theory]
    [InlineData("""{"scale":1}""", true)]
    [InlineData("""{"scale":[1,2]}""", false)]
    [InlineData("""{"scale":1,"errors":"t","nu":[9,4]}""", false)]
    [InlineData("""{"scale":1,"beta":[[0.5],[1.5]]}""", false)]
    public void One_regime_allows_only_a_model_whose_regimes_are_the_same(string changes, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(new() { Regimes = 1 }, Latent(changes)));

    [Theory]
    [InlineData("""["scale"]""", """{"scale":1}""", true)]
    [InlineData("""["scale"]""", """{"scale":[1,2]}""", false)]
    [InlineData("""["nu"]""", """{}""", true)]
    [InlineData("""[["nu[0]","nu[1]"]]""", """{"errors":"t","nu":[9,4]}""", false)]
    [InlineData("""[["beta[0][1]","beta[1][1]"]]""", """{"beta":[[0.5,1],[1.5,1]]}""", true)]
    [InlineData("""[["beta[0][0]","beta[1][0]"]]""", """{"beta":[[0.5,1],[1.5,1]]}""", false)]
    public void What_a_spec_shares_must_be_equal(string shared, string changes, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(new() { Spec = Sharing(shared) }, Latent(changes)));

    [Fact]
    public void A_fitted_model_is_allowed_by_its_own_options()
    {
        var returns = Latent("""{"errors":"t","nu":6,"mean":[0.1,-0.2],"rho":-0.5}""")
            .Simulate(seed: 1)
            .Take(150)
            .Select(draw => draw.Value)
            .ToArray();
        FitOptions[] choices =
        [
            new(),
            new() { Regimes = 1, UnitRoot = true },
            new() { Errors = Errors.SkewT, Mean = Mean.Zero },
            new() { Endogeneity = Endogeneity.ByRegime, Mean = Mean.ByRegime },
            new() { Endogeneity = Endogeneity.None, UnitRoot = true },
            new() { Endogeneity = Endogeneity.None, Lags = 1 },
            new() { Mean = Mean.ByRegime, Spec = Sharing("""["scale","nu"]""") },
            new() { Family = "gjr", Errors = Errors.T },
            new() { Family = "blend", Mean = Mean.Zero },
        ];

        Assert.All(choices, options =>
        {
            var fit = ModelFamilies.Fit(returns, options with { Diagnose = false });
            Assert.True(fit.Model.IsAllowedBy(fit.Options));
        });
    }

    private static bool Allows(FitOptions options, RegimeModel model)
    {
        var forItsFamily = options with { Family = model.Family };
        return model.IsAllowedBy(forItsFamily.Complete());
    }

    private static ModelSpec Sharing(string shared) =>
        ModelSpec.Parse(JsonElement.Parse($$"""{"shared":{{shared}}}"""));

    private static RegimeModel Latent(string changes) => Parse(Changed(Plainest, changes));

    private static RegimeModel Blend(string gjrChanges) =>
        Parse($$"""{"model":"blend","graded":{{PlainestGraded}},"gjr":{{Changed(PlainestGjr, gjrChanges)}}}""");

    private static RegimeModel Parse(string parameters) => ModelFamilies.Parse(JsonElement.Parse(parameters));

    /// <summary>Replaces members of one JSON object by those of another.</summary>
    private static string Changed(string parameters, string changes)
    {
        var changed = JsonNode.Parse(parameters)!.AsObject();
        foreach (var (name, value) in JsonNode.Parse(changes)!.AsObject())
        {
            changed[name] = value?.DeepClone();
        }

        return changed.ToJsonString();
    }
}
