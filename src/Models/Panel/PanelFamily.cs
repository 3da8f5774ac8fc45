using System.Text.Json.Nodes;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Panel;

/// <summary>The panel model's JSON form, and its entry among the families.</summary>
internal sealed class PanelFamily : IModelFamily
{
    public const string Name = "panel";

    public Abilities Abilities { get; } =
        new(Name)
        {
            Mean = [Mean.ByRegime, Mean.Sample, Mean.Zero],
            Series = (2, Basket.MaxColumns),
            TakesFactors = true,
            TakesUnitRoot = true,
            TakesMissingMembers = true,
            Spec = ["shared"],
        };

    public static JsonObject Write(PanelModel model) =>
        model.Factors.AddTo(
            new JsonObject
            {
                ["model"] = Name,
                ["intercept"] = model.Regimes.ToJson(regime => regime.Intercept.ToJson()),
                ["beta"] = model.Regimes.ToJson(regime => regime.Beta.ToJson()),
                ["loading"] = model.Regimes.ToJson(regime => regime.Loading.ToJson()),
                ["sigma"] = model.Sigma.ToJson(),
                ["alpha"] = model.Factor.Alpha,
                ["tau"] = model.Factor.Tau,
                ["rho"] = model.Rho,
            }
        );

    public RegimeModel Parse(ParameterValue parameters)
    {
        parameters.AllowOnly([
            "model",
            "intercept",
            "beta",
            "loading",
            "sigma",
            "alpha",
            "tau",
            "rho",
            .. FactorMoments.Members,
        ]);
        var sigma = parameters["sigma"].Numbers();
        ModelException.Unless(
            sigma.Length is >= 2 and <= Basket.MaxColumns,
            $"'sigma' must have a value for each member, from 2 to {Basket.MaxColumns}"
        );
        double[][] ByMember(string name) => parameters[name].Table(2, "regime", sigma.Length, "member");
        var (intercept, loading) = (ByMember("intercept"), ByMember("loading"));
        var beta = parameters
            .Find("beta")
            ?.Each(table => table.Table(sigma.Length, "member", null, "factor"), 2, "regime")
            ?? Arrays.Of(2, sigma.Length, (_, _) => Array.Empty<double>());
        ModelException.Unless(
            beta[0][0].Length == beta[1][0].Length,
            "'beta' must have as many factors in both regimes"
        );
        return new PanelModel(
            Arrays.Of(2, regime => new PanelRegime(intercept[regime], beta[regime], loading[regime])),
            sigma,
            new Factor(parameters["alpha"].Number(), parameters["tau"].Number()),
            parameters.Find("rho")?.Number() ?? 0,
            FactorMoments.Parse(parameters, beta[0][0].Length, sigma.Average())
        );
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        PanelFit.Run(sample, options, (PanelModel?)previous);
}
