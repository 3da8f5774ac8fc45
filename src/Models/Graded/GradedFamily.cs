using System.Text.Json.Nodes;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.ThinTrading;

namespace RegimeMonitor.Models.Graded;

/// <summary>The graded model's JSON form, and its entry among the families.</summary>
internal sealed class GradedFamily : IModelFamily
{
    public const string Name = "graded";

    private static readonly string[] Members =
    [
        "model",
        "errors",
        "mean",
        "level",
        "slope",
        "nu",
        "skew",
        "alpha",
        "tau",
        "rho",
    ];
    private static readonly string[] RangeMembers = ["rangeLevel", "rangeSlope", "rangeScale"];

    public Abilities Abilities { get; } =
        new(Name)
        {
            Errors = [Errors.SkewT, Errors.T, Errors.Normal],
            Mean = [Mean.Sample, Mean.Zero],
            Regimes = (2, 2),
            TakesHighShare = true,
        };

    public static JsonObject Write(GradedModel model)
    {
        (string Name, JsonNode? Value)[] members =
        [
            ("model", Name),
            ("errors", ErrorMembers.NameOf(model.Nu, model.Skew)),
            ("mean", model.Mean),
            ("level", model.Level),
            ("slope", model.Slope),
            ("nu", model.Nu),
            ("skew", model.Skew),
            ("alpha", model.Factor.Alpha),
            ("tau", model.Factor.Tau),
            ("rho", model.Rho),
            ("rangeLevel", model.Ranges?.Level),
            ("rangeSlope", model.Ranges?.Slope),
            ("rangeScale", model.Ranges?.Scale),
        ];
        return members.ToJsonObject();
    }

    /// <param name="parameters">The model's JSON.</param>
    /// <param name="allowsRanges">Whether it is a part of a realized model, and so may have a range link.</param>
    public static GradedModel Read(ParameterValue parameters, bool allowsRanges)
    {
        parameters.AllowOnly(allowsRanges ? [.. Members, .. RangeMembers] : Members);
        var (nu, skew) = ErrorMembers.Read(parameters);
        return new GradedModel(
            parameters.Find("mean")?.Number() ?? 0,
            parameters["level"].Number(),
            parameters["slope"].Number(),
            nu?.Number(),
            skew?.Number(),
            new Factor(parameters["alpha"].Number(), parameters["tau"].Number()),
            parameters.Find("rho")?.Number() ?? 0
        )
        {
            Ranges = ReadRanges(parameters),
        };
    }

    public RegimeModel Parse(ParameterValue parameters) => Read(parameters, allowsRanges: false);

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        TradedSample.Fit(sample, traded => GradedFit.Run(traded, options, (GradedModel?)previous, guidance: default));

    private static RangeLink? ReadRanges(ParameterValue parameters)
    {
        if (RangeMembers.All(name => parameters.Find(name) is null))
        {
            return null;
        }

        return new RangeLink(
            parameters["rangeLevel"].Number(),
            parameters["rangeSlope"].Number(),
            parameters["rangeScale"].Number()
        );
    }
}
