using System.Text.Json;
using System.Text.Json.Nodes;

namespace RegimeMonitor.Models.Latent;

/// <summary>The latent model's JSON form, and its entry among the families.</summary>
internal sealed class LatentFamily : IModelFamily
{
    public string Name => LatentModel.FamilyName;

    public static JsonObject Write(LatentModel model)
    {
        var json = new JsonObject
        {
            ["model"] = model.Family,
            ["errors"] = model.Low.Nu is null ? "normal" : "t",
            ["mean"] = new JsonArray(model.Low.Mean, model.High.Mean),
            ["scale"] = new JsonArray(model.Low.Scale, model.High.Scale),
        };
        if (model.Low.Nu is not null)
        {
            json["nu"] = new JsonArray(model.Low.Nu, model.High.Nu);
        }

        json["alpha"] = model.Alpha;
        json["tau"] = model.Tau;
        json["rho"] = new JsonArray(model.Low.Rho, model.High.Rho);
        return json;
    }

    public IRegimeModel Parse(JsonElement parameters)
    {
        var reader = new ParameterReader(parameters);
        reader.AllowOnly("model", "errors", "mean", "scale", "nu", "alpha", "tau", "rho");
        var nu = reader.Text("errors") switch
        {
            "t" => reader.ByRegime("nu", 2),
            "normal" when reader.Has("nu") => throw new ModelException("'nu' is given, but 'errors' is 'normal'"),
            "normal" => null,
            var other => throw new ModelException($"'errors' must be 'normal' or 't', not '{other}'"),
        };
        var mean = reader.Has("mean") ? reader.ByRegime("mean", 2) : [0, 0];
        var scale = reader.ByRegime("scale", 2);
        var rho = reader.Has("rho") ? reader.ByRegime("rho", 2) : [0, 0];
        return new LatentModel(
            new LatentRegime(mean[0], scale[0], nu?[0], rho[0]),
            new LatentRegime(mean[1], scale[1], nu?[1], rho[1]),
            reader.Number("alpha"),
            reader.Number("tau"));
    }

    public ModelFit Fit(ReadOnlySpan<double> returns, FitOptions options, IRegimeModel? previous) =>
        LatentFit.Run(returns, options, previous as LatentModel);
}
