using System.Text.Json.Nodes;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Msvar;

/// <summary>The switching vector autoregression's JSON form, and its entry among the families.</summary>
internal sealed class MsvarFamily : IModelFamily
{
    public const string Name = "msvar";

    public Abilities Abilities { get; } =
        new(Name)
        {
            Endogeneity = [Endogeneity.None],
            Mean = [Mean.ByRegime, Mean.Sample, Mean.Zero],
            Regimes = (1, MsvarModel.MostRegimes),
            Series = (1, MsvarModel.MostSeries),
            MostLags = MsvarModel.MostLags,
            Spec = ["shared"],
        };

    public static JsonObject Write(MsvarModel model) =>
        new()
        {
            ["model"] = Name,
            ["intercept"] = model.Regimes.ToJson(regime => regime.Intercept.ToJson()),
            ["ar"] = model.Regimes.ToJson(regime => regime.Ar.ToJson(matrix => matrix.ToJson())),
            ["covariance"] = model.Regimes.ToJson(regime => regime.Covariance.ToJson()),
            ["transition"] = model.Transition.ToJson(),
            ["highRegime"] = model.HighRegime,
        };

    public RegimeModel Parse(ParameterValue parameters)
    {
        parameters.AllowOnly("model", "intercept", "ar", "covariance", "transition", "highRegime");

        var intercept = parameters["intercept"].Table(rows: null, eachRow: "", columns: null, eachColumn: "series");
        ModelException.Unless(
            intercept.Length > 0 && intercept[0].Length > 0,
            "'intercept' must have a row for each regime, with a value for each series"
        );
        var regimes = intercept.Length;
        var series = intercept[0].Length;

        double[][] ReadMatrix(ParameterValue matrix) => matrix.Table(series, "series", series, "series");
        var ar = parameters.Find("ar")?.Each(lags => lags.Each(ReadMatrix), regimes, "regime");
        var covariance = parameters["covariance"].Each(ReadMatrix, regimes, "regime");

        return new MsvarModel(
            Arrays.Of(regimes, regime => new MsvarRegime(intercept[regime], ar?[regime] ?? [], covariance[regime])),
            parameters["transition"].Table(regimes, "regime", regimes, "regime"),
            parameters.Find("highRegime")?.Regime(regimes)
        );
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        MsvarFit.Run(sample, options, (MsvarModel?)previous);
}
