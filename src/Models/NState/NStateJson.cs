using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Feedback;

namespace RegimeMonitor.Models.NState;

/// <summary>The JSON form of the n-state and feedback models. A break holds the members that change, and the rest carry on.</summary>
internal static class NStateJson
{
    private const string Always = "always";
    private const string Never = "never";

    public static NStateModel Read(ParameterValue parameters, string[] members)
    {
        parameters.AllowOnly([
            "model",
            "errors",
            .. members,
            "breaks",
            "highRegime",
            .. members.Contains("beta") ? FactorMoments.Members : [],
        ]);
        ModelException.Unless(
            parameters.Find("errors")?.Text() is null or "normal",
            "'errors' must be 'normal' in this model"
        );
        var regimes = parameters["gamma"].Each(row => row).Length;
        ModelException.Unless(
            regimes is >= 1 and <= NStateModel.MostRegimes,
            $"'gamma' must have a row for each regime, from 1 to {NStateModel.MostRegimes}"
        );
        int Width(string name) =>
            parameters.Find(name)?.Table(null, "", null, "regime") is [var row, ..] ? row.Length : 0;
        var (lags, factors) = (Width("ar"), Math.Max(Width("beta"), Width("delta")));
        ParameterValue[] layers = [parameters, .. parameters.Find("breaks")?.Each(change => change) ?? []];

        var periods = Arrays.Of(layers.Length, index =>
        {
            ParameterValue? Find(string name) =>
                layers[..(index + 1)].Select(layer => layer.Find(name)).LastOrDefault(value => value is not null);
            Real[][] Table(string name, int rows, string eachRow, int columns, string eachColumn) =>
                (
                    Find(name)?.Table(rows, eachRow, columns, eachColumn) ?? Arrays.Of(rows, _ => new double[columns])
                ).Constants();
            if (index > 0)
            {
                layers[index].AllowOnly(["from", .. members]);
            }

            return new Period(
                index == 0 ? DateTime.MinValue : layers[index]["from"].Time(),
                [.. members.Where(name => index > 0 && layers[index].Find(name) is not null)],
                (Find("mean")?.ByRegime(regimes) ?? new double[regimes]).Constants(),
                Table("ar", regimes, "regime", lags, "lag"),
                Table("beta", regimes, "regime", factors, "factor"),
                (Find("scale") ?? parameters["scale"]).ByRegime(regimes).Constants(),
                new Hurdles(
                    Find("gamma")!.Value.Each(row => row.Each(ReadGamma, regimes - 1, "hurdle"), regimes, "regime"),
                    Table("delta", regimes - 1, "hurdle", factors, "factor"),
                    (Find("rho")?.Numbers(regimes - 1, "hurdle") ?? new double[regimes - 1]).Constants()
                ),
                members.Contains("theta")
                && (Find("theta") ?? parameters["theta"]).Numbers(2, "of premium and surprise") is var theta
                    ? new VolatilityFeedback(theta[0], theta[1])
                    : null
            );
        });
        return new NStateModel(
            periods,
            parameters.Find("highRegime")?.Regime(regimes),
            FactorMoments.Parse(parameters, factors, periods[0].Scale[0].Value)
        );
    }

    public static JsonObject Write(NStateModel model)
    {
        JsonNode Break(Period period) =>
            Members(period, model)
                .Where(member => period.Changes.Contains(member.Name))
                .Prepend(
                    (
                        "from",
                        period.From.ToString(
                            period.From == period.From.Date ? "yyyy-MM-dd" : "O",
                            CultureInfo.InvariantCulture
                        )
                    )
                )
                .ToJsonObject();
        (string, JsonNode?)[] members =
        [
            ("model", model.Family),
            .. Members(model.Periods[0], model),
            ("breaks", model.Periods.Length == 1 ? null : model.Periods.Skip(1).ToJson(Break)),
            ("highRegime", model.HighRegime),
        ];
        return model.Factors.AddTo(members.ToJsonObject());
    }

    private static (string Name, JsonNode? Value)[] Members(Period period, NStateModel model) =>
        [
            (
                "theta",
                period.Feedback is { } feedback ? new JsonArray(feedback.Premium.Value, feedback.Surprise.Value) : null
            ),
            ("mean", period.Feedback is null ? period.Mean.Values().ToJson() : null),
            ("ar", model.Lags == 0 ? null : period.Ar.Values().ToJson()),
            ("beta", model.FactorCount == 0 ? null : period.Beta.Values().ToJson()),
            ("scale", period.Scale.Values().ToJson()),
            (
                "gamma",
                period.Hurdles.Gamma.ToJson(row =>
                    row.ToJson(gamma =>
                        double.IsFinite(gamma.Value) ? (JsonNode)gamma.Value
                        : gamma.Value > 0 ? Always
                        : Never
                    )
                )
            ),
            ("delta", model.FactorCount == 0 ? null : period.Hurdles.Delta.Values().ToJson()),
            ("rho", period.Hurdles.Rho.Values().ToJson()),
        ];

    private static Real ReadGamma(ParameterValue gamma) =>
        gamma.Element.ValueKind != JsonValueKind.String
            ? gamma.Number()
            : gamma.Text() switch
            {
                Always => double.PositiveInfinity,
                Never => double.NegativeInfinity,
                _ => throw gamma.Error($"must hold numbers, '{Always}' or '{Never}'"),
            };
}
