using System.Globalization;
using System.Text.Json.Nodes;

namespace RegimeMonitor.Models.NState;

/// <summary>Writes an n-state or feedback model as the JSON that <see cref="NStateReader"/> reads.</summary>
internal static class NStateWriter
{
    /// <summary>Stands for a γ of +∞, which JSON has no number for. Its hurdle always passes.</summary>
    public const string Always = "always";

    /// <summary>Stands for a γ of −∞. Its hurdle never passes.</summary>
    public const string Never = "never";

    public static JsonObject Write(NStateModel model)
    {
        var afterBreaks = model.Periods[1..];
        (string Name, JsonNode? Value)[] members =
        [
            ("model", model.Family),
            .. MembersOf(model.Periods[0], model),
            ("breaks", afterBreaks.Length == 0 ? null : afterBreaks.ToJson(period => WriteBreak(period, model))),
            ("highRegime", model.HighRegime),
        ];
        return model.Factors.AddTo(members.ToJsonObject());
    }

    private static JsonObject WriteBreak(Period period, NStateModel model)
    {
        var isMidnight = period.From == period.From.Date;
        var from = period.From.ToString(isMidnight ? "yyyy-MM-dd" : "O", CultureInfo.InvariantCulture);
        var changed = MembersOf(period, model).Where(member => period.Changes.Contains(member.Name));
        return changed.Prepend(("from", from)).ToJsonObject();
    }

    /// <summary>A member that the model does not have is null, and is left out of the JSON.</summary>
    private static (string Name, JsonNode? Value)[] MembersOf(Period period, NStateModel model)
    {
        var feedback = period.Feedback;
        var hasFactors = model.FactorCount > 0;
        return
        [
            ("theta", feedback?.Theta.ToJson()),
            ("mean", feedback is null ? period.Mean.Values().ToJson() : null),
            ("ar", model.Lags > 0 ? period.Ar.Values().ToJson() : null),
            ("beta", hasFactors ? period.Beta.Values().ToJson() : null),
            ("scale", period.Scale.Values().ToJson()),
            ("gamma", period.Hurdles.Gamma.ToJson(row => row.Values().ToJson(WriteGamma))),
            ("delta", hasFactors ? period.Hurdles.Delta.Values().ToJson() : null),
            ("rho", period.Hurdles.Rho.Values().ToJson()),
        ];
    }

    private static JsonNode WriteGamma(double gamma)
    {
        if (double.IsFinite(gamma))
        {
            return gamma;
        }

        return gamma > 0 ? Always : Never;
    }
}
