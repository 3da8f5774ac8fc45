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

    public static JsonObject Write(PanelModel model)
    {
        var json = new JsonObject
        {
            ["model"] = Name,
            ["intercept"] = model.Regimes.ToJson(regime => regime.Intercept.ToJson()),
            ["beta"] = model.Regimes.ToJson(regime => regime.Beta.ToJson()),
            ["loading"] = model.Regimes.ToJson(regime => regime.Loading.ToJson()),
            ["sigma"] = model.Sigma.ToJson(),
            ["alpha"] = model.Factor.Alpha,
            ["tau"] = model.Factor.Tau,
            ["rho"] = model.Rho,
        };
        return model.Factors.AddTo(json);
    }

    public RegimeModel Parse(ParameterValue parameters)
    {
        string[] ownMembers = ["model", "intercept", "beta", "loading", "sigma", "alpha", "tau", "rho"];
        parameters.AllowOnly([.. ownMembers, .. FactorMoments.Members]);

        var sigma = parameters["sigma"].Numbers();
        var members = sigma.Length;
        ModelException.Unless(
            members is >= 2 and <= Basket.MaxColumns,
            $"'sigma' must have a value for each member, from 2 to {Basket.MaxColumns}"
        );

        var intercept = parameters["intercept"].Table(2, "regime", members, "member");
        var loading = parameters["loading"].Table(2, "regime", members, "member");
        var beta = ReadBeta(parameters.Find("beta"), members);
        var factorCount = beta[0][0].Length;
        ModelException.Unless(beta[1][0].Length == factorCount, "'beta' must have as many factors in both regimes");

        return new PanelModel(
            Arrays.Of(2, regime => new PanelRegime(intercept[regime], beta[regime], loading[regime])),
            sigma,
            new Factor(parameters["alpha"].Number(), parameters["tau"].Number()),
            parameters.Find("rho")?.Number() ?? 0,
            FactorMoments.Parse(parameters, factorCount, scale: sigma.Average())
        );
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        PanelFit.Run(sample, options, (PanelModel?)previous);

    /// <summary>The betas by regime, member and factor. A panel that gives none has no factors.</summary>
    private static double[][][] ReadBeta(ParameterValue? beta, int members)
    {
        double[][] ReadRegime(ParameterValue table) => table.Table(members, "member", columns: null, "factor");
        return beta?.Each(ReadRegime, 2, "regime") ?? Arrays.Of(2, members, (_, _) => Array.Empty<double>());
    }
}
