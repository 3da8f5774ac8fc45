using System.Text.Json;
using System.Text.Json.Nodes;

namespace RegimeMonitor.Models.Tests.Chains;

/// <summary>
/// Which graded, n-state, feedback, panel and msvar models a fit with given options could have given.
/// </summary>
public class AllowedFormTests
{
    // Each of these uses as few freedoms as it can. A test replaces some of its members.
    private const string Graded = """
        {"model":"graded","errors":"normal","level":0,"slope":0.1,"alpha":0.9,"tau":1.5474}
        """;

    private const string NState = """{"model":"n-state","scale":[1,2],"gamma":[[-1.5],[1]]}""";

    private const string ThreeStates = """{"model":"n-state","scale":[1,2,3],"gamma":[[-1,0],[1,-1],[1,1]]}""";

    private const string Feedback = """{"model":"feedback","theta":[0.1,-0.2],"scale":[1,2],"gamma":[[-1.5],[1]]}""";

    private const string Panel = """
        {"model":"panel","intercept":[[0,0],[0,0]],"loading":[[1,1],[2,3]],"sigma":[1,1],"alpha":0.9,"tau":1}
        """;

    private const string Msvar = """
        {"model":"msvar","intercept":[[0,0],[0,0]],"covariance":[[[1,0],[0,1]],[[4,1],[1,4]]],
         "transition":[[0.9,0.1],[0.2,0.8]]}
        """;

    private const string Cycle = """{"forbidden":[[0,2],[1,0],[2,1]]}""";

    private const string CycleWithSharedGamma = """{"forbidden":[[0,2],[1,0],[2,1]],"shared":["gamma"]}""";

    // The samples that are fitted begin on 1950-01-01, and have a return each day.
    private const string ScaleBreak = """{"breaks":[{"from":"1950-02-01","in":"scale"}]}""";

    [Theory]
    [InlineData("""{}""", Errors.Normal, true)]
    [InlineData("""{}""", Errors.SkewT, true)]
    [InlineData("""{"errors":"t","nu":5}""", Errors.Normal, false)]
    [InlineData("""{"errors":"t","nu":5}""", Errors.T, true)]
    [InlineData("""{"errors":"skew-t","nu":5,"skew":0.8}""", Errors.T, false)]
    [InlineData("""{"errors":"skew-t","nu":5,"skew":0.8}""", Errors.SkewT, true)]
    public void Fat_tails_and_skew_need_errors_that_have_them(string changes, Errors errors, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(new() { Errors = errors }, Model(Graded, changes)));

    [Theory]
    [InlineData(Graded, """{"rho":-0.5}""")]
    [InlineData(NState, """{"rho":[-0.5]}""")]
    [InlineData(ThreeStates, """{"rho":[0,0.3]}""")]
    [InlineData(Feedback, """{"rho":[-0.5]}""")]
    [InlineData(Panel, """{"rho":-0.5}""")]
    public void A_rho_needs_endogeneity(string plainest, string withRho)
    {
        var exogenous = new FitOptions { Endogeneity = Endogeneity.None };
        var endogenous = new FitOptions { Endogeneity = Endogeneity.Constant };

        Assert.False(Allows(exogenous, Model(plainest, withRho)));
        Assert.True(Allows(endogenous, Model(plainest, withRho)));
        Assert.True(Allows(exogenous, Model(plainest)));
        Assert.True(Allows(endogenous, Model(plainest)));
    }

    [Theory]
    [InlineData(Graded, """{"mean":0.1}""")]
    [InlineData(NState, """{"mean":0.1}""")]
    [InlineData(Panel, """{"intercept":[[0,0.1],[0,0.1]]}""")]
    [InlineData(Msvar, """{"intercept":[[0,0.1],[0,0.1]]}""")]
    public void Any_common_mean_is_allowed_unless_it_is_held_at_zero(string plainest, string withMean)
    {
        Assert.True(Allows(new() { Mean = Mean.Sample }, Model(plainest, withMean)));
        Assert.False(Allows(new() { Mean = Mean.Zero }, Model(plainest, withMean)));
        Assert.True(Allows(new() { Mean = Mean.Zero }, Model(plainest)));
    }

    [Theory]
    [InlineData(NState, """{"mean":[0,-0.2]}""")]
    [InlineData(Panel, """{"intercept":[[0,0],[0,-0.2]]}""")]
    [InlineData(Msvar, """{"intercept":[[0,0],[0,-0.2]]}""")]
    public void Switching_means_need_a_mean_by_regime(string plainest, string withMeans)
    {
        var model = Model(plainest, withMeans);

        Assert.True(Allows(new() { Mean = Mean.ByRegime }, model));
        Assert.False(Allows(new() { Mean = Mean.Sample }, model));
        Assert.False(Allows(new() { Mean = Mean.Zero }, model));
    }

    /// <summary>The factor's deviation is 1/√(1 − 0.9²) = 2.294, and its upper quartile is 0.6745 of that.</summary>
    [Theory]
    [InlineData(0.25, true)]
    [InlineData(0.1, false)]
    public void A_graded_threshold_is_allowed_only_by_the_share_that_lies_above_it(double highShare, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(new() { HighShare = highShare }, Model(Graded, "{}")));

    [Theory]
    [InlineData("""{"alpha":1}""", true, true)]
    [InlineData("""{"alpha":1}""", false, false)]
    [InlineData("""{"alpha":0.9}""", true, false)]
    public void A_panel_has_a_unit_root_just_if_the_options_ask(string changes, bool unitRoot, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(new() { UnitRoot = unitRoot }, Model(Panel, changes)));

    [Theory]
    [InlineData("""{"loading":[[1,2],[1,2]]}""", true)]
    [InlineData("""{"loading":[[1,2],[1,3]]}""", false)]
    [InlineData("""{"loading":[[1,2],[1,2]],"intercept":[[0,0],[0,1]]}""", false)]
    [InlineData("""{"loading":[[1,2],[1,2]],"beta":[[[1],[1]],[[1],[2]]]}""", false)]
    public void A_fit_of_one_regime_allows_only_a_panel_whose_regimes_are_alike(string changes, bool isAllowed)
    {
        var model = Model(Panel, changes);
        var options = For(model, new FitOptions()) with { Regimes = 1 };

        Assert.Equal(isAllowed, model.IsAllowedBy(options));
    }

    [Theory]
    [InlineData(NState, """{"scale":2}""", "\"scale\"", true)]
    [InlineData(NState, """{}""", "\"scale\"", false)]
    [InlineData(NState, """{}""", "\"gamma\"", false)]
    [InlineData(NState, """{"ar":[[0.1,0.2],[0.1,0.2]]}""", "\"ar\"", true)]
    [InlineData(NState, """{"ar":[[0.1,0.2],[0.1,0.3]]}""", "\"ar\"", false)]
    [InlineData(NState, """{"ar":[[0.1,0.2],[0.1,0.3]]}""", """["ar[0][0]","ar[1][0]"]""", true)]
    [InlineData(NState, """{"beta":[[1],[2]]}""", "\"beta\"", false)]
    [InlineData(ThreeStates, """{"scale":[1,1,3]}""", """["scale[0]","scale[1]"]""", true)]
    [InlineData(ThreeStates, """{"scale":[1,3,3]}""", """["scale[0]","scale[1]"]""", false)]
    [InlineData(ThreeStates, """{"rho":[0.3,0.3]}""", "\"rho\"", true)]
    [InlineData(ThreeStates, """{"rho":[0.3,0.4]}""", "\"rho\"", false)]
    [InlineData(Feedback, """{}""", "\"scale\"", false)]
    [InlineData(Panel, """{"beta":[[[1],[2]],[[1],[2]]]}""", "\"beta\"", true)]
    [InlineData(Panel, """{"beta":[[[1],[2]],[[1],[3]]]}""", "\"beta\"", false)]
    [InlineData(Panel, """{}""", "\"loading\"", false)]
    [InlineData(Msvar, """{"covariance":[[[4,1],[1,4]],[[4,1],[1,4]]]}""", "\"covariance\"", true)]
    [InlineData(Msvar, """{}""", "\"covariance\"", false)]
    [InlineData(Msvar, """{}""", """["covariance[0]","covariance[1]"]""", false)]
    [InlineData(Msvar, """{"ar":[[[[0,1],[0,0]]],[[[0,1],[1,0]]]]}""", "\"ar\"", false)]
    [InlineData(Msvar, """{"ar":[[[[0,1],[0,0]]],[[[0,1],[1,0]]]]}""", """["ar[0][0][0][1]","ar[1][0][0][1]"]""", true)]
    public void What_a_spec_shares_must_be_equal(string plainest, string changes, string shared, bool isAllowed)
    {
        var options = WithSpec($$"""{"shared":[{{shared}}]}""");

        Assert.Equal(isAllowed, Allows(options, Model(plainest, changes)));
    }

    [Theory]
    [InlineData("""[[-1,"never"],["always",-1],[1,"always"]]""", Cycle, true)]
    [InlineData("""[[-1,"never"],["always",-1],[1,"always"]]""", "{}", true)]
    [InlineData("""[[-1,"never"],["always",-1],[1,2]]""", Cycle, false)]
    [InlineData("""[[-1,-2],["always",-1],[1,"always"]]""", Cycle, false)]
    [InlineData("""[[-1,"never"],["always",-1],[-1,"always"]]""", CycleWithSharedGamma, true)]
    [InlineData("""[[-1,"never"],["always",-1],[1,"always"]]""", CycleWithSharedGamma, false)]
    public void A_move_that_a_spec_forbids_must_be_impossible(string gamma, string spec, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(WithSpec(spec), Model(ThreeStates, $$"""{"gamma":{{gamma}}}""")));

    [Theory]
    [InlineData("""{"from":"1950-02-01","scale":[2,3]}""", ScaleBreak, true)]
    [InlineData("""{"from":"1950-02-01","scale":[2,3]}""", "{}", false)]
    [InlineData("""{"from":"1950-02-02","scale":[2,3]}""", ScaleBreak, false)]
    [InlineData("""{"from":"1950-02-01","scale":[2,3],"mean":0.1}""", ScaleBreak, false)]
    [InlineData("""{"from":"1950-02-01","gamma":[["never"],[1]]}""", ScaleBreak, false)]
    [InlineData(
        """{"from":"1950-02-01","scale":[1,3]}""",
        """{"breaks":[{"from":"1950-02-01","in":"scale[1]"}]}""",
        true
    )]
    [InlineData(
        """{"from":"1950-02-01","scale":[2,3]}""",
        """{"breaks":[{"from":"1950-02-01","in":"scale[1]"}]}""",
        false
    )]
    [InlineData("", ScaleBreak, true)]
    public void A_parameter_may_change_only_where_the_spec_breaks_it(string breaks, string spec, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(WithSpec(spec), Model(NState, $$"""{"breaks":[{{breaks}}]}""")));

    [Theory]
    [InlineData("""{"beta":[[1,0],[2,0]],"delta":[[0,1]]}""", true)]
    [InlineData("""{"beta":[[1,0],[2,1]],"delta":[[0,1]]}""", false)]
    [InlineData("""{"beta":[[1,0],[2,0]],"delta":[[1,1]]}""", false)]
    public void A_covariate_moves_only_the_hurdles_and_another_factor_only_the_mean(string changes, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(WithSpec("""{"covariates":["Y"]}"""), Model(NState, changes)));

    [Theory]
    [InlineData("""{"highRegime":0}""", true)]
    [InlineData("""{"highRegime":1}""", false)]
    public void A_high_regime_that_a_spec_names_must_be_the_models(string changes, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(WithSpec("""{"highRegime":0}"""), Model(NState, changes)));

    [Theory]
    [InlineData(Graded, Mean.Sample, Endogeneity.Constant, "{}")]
    [InlineData(Graded, Mean.Zero, Endogeneity.None, "{}")]
    [InlineData(NState, Mean.Sample, Endogeneity.Constant, ScaleBreak)]
    [InlineData(NState, Mean.Zero, Endogeneity.None, """{"highRegime":0}""")]
    [InlineData(NState, Mean.Sample, Endogeneity.None, """{"breaks":[{"from":"1950-02-01","in":"mean[1]"}]}""")]
    [InlineData(NState, Mean.ByRegime, Endogeneity.None, """{"breaks":[{"from":"1940-01-01","in":"scale"}]}""")]
    [InlineData(NState, Mean.ByRegime, Endogeneity.None, """{"shared":["scale"]}""")]
    [InlineData(ThreeStates, Mean.ByRegime, Endogeneity.None, CycleWithSharedGamma)]
    [InlineData(Feedback, Mean.Zero, Endogeneity.None, ScaleBreak)]
    [InlineData(Panel, Mean.Sample, Endogeneity.Constant, "{}")]
    [InlineData(Panel, Mean.ByRegime, Endogeneity.None, """{"shared":["loading"]}""")]
    [InlineData(Msvar, Mean.Sample, Endogeneity.None, "{}")]
    [InlineData(Msvar, Mean.ByRegime, Endogeneity.None, """{"shared":["covariance"]}""")]
    [InlineData(Msvar, Mean.Zero, Endogeneity.None, """{"shared":[["covariance[0][1][1]","covariance[1][1][1]"]]}""")]
    public void A_fitted_model_is_allowed_by_its_own_options(string source, Mean mean, Endogeneity kind, string spec)
    {
        var specimen = new Specimen(source, WithSpec(spec) with { Mean = mean, Endogeneity = kind, Diagnose = false });
        var startFromSource = specimen.Options with { FromPreviousOnly = true };

        var fit = ModelFamilies.Fit(specimen.Draw(count: 60, seed: 1), startFromSource, previous: specimen.Model);
        var readBack = Model(fit.Model.ToJson().ToJsonString());

        Assert.True(fit.Model.IsAllowedBy(fit.Options));
        Assert.True(readBack.IsAllowedBy(fit.Options));
        Assert.True(fit.Model.Rescale(0.01).IsAllowedBy(fit.Options));
    }

    private static RegimeModel Model(string plainest, string changes = "{}")
    {
        var parameters = JsonNode.Parse(plainest)!;
        foreach (var (name, value) in JsonNode.Parse(changes)!.AsObject())
        {
            parameters[name] = value?.DeepClone();
        }

        return ModelFamilies.Parse(JsonElement.Parse(parameters.ToJsonString()));
    }

    private static FitOptions WithSpec(string spec) => new() { Spec = ModelSpec.Parse(JsonElement.Parse(spec)) };

    private static bool Allows(FitOptions options, RegimeModel model) => model.IsAllowedBy(For(model, options));

    /// <summary>Adds the model's family, regimes, lags and columns. Its factors are called X and Y.</summary>
    private static FitOptions For(RegimeModel model, FitOptions options) =>
        new Specimen(model.ToJson().ToJsonString(), options).Options.Complete();
}
