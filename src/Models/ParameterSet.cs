using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Models.Intraday;

namespace RegimeMonitor.Models;

/// <summary>All of a <c>parameters</c> object. With a profile, the model is that of each return divided by its factor.</summary>
/// <param name="Model">The regimes.</param>
/// <param name="Profile">For intraday returns.</param>
public sealed record ParameterSet(IRegimeModel Model, IntradayProfile? Profile = null)
{
    private const string ProfileMember = "profile";

    /// <summary>Reads a <c>parameters</c> object.</summary>
    /// <exception cref="ModelException">A parameter is missing, unknown or out of range.</exception>
    public static ParameterSet Parse(JsonElement parameters)
    {
        if (parameters.ValueKind != JsonValueKind.Object || !parameters.TryGetProperty(ProfileMember, out var profile))
        {
            return new(ModelFamilies.Parse(parameters));
        }

        var rest = parameters.EnumerateObject().Where(member => member.Name != ProfileMember).Select(member => $"\"{JsonEncodedText.Encode(member.Name)}\":{member.Value.GetRawText()}");
        return new(ModelFamilies.Parse(JsonElement.Parse($"{{{string.Join(',', rest)}}}")), profile.ValueKind == JsonValueKind.Null ? null : IntradayProfile.Parse(profile));
    }

    /// <summary>Fits a profile if the returns are intraday and the options allow it, and then the model.</summary>
    /// <param name="returns">Oldest first.</param>
    /// <param name="options">The model to fit.</param>
    /// <param name="previous">An earlier fit in the same unit, which becomes one of the starts.</param>
    /// <exception cref="ModelException">The series is too short, or nearly constant.</exception>
    public static ModelFit Fit(TimedReturn[] returns, FitOptions options, ParameterSet? previous = null)
    {
        var step = options.Profile ? ProfileFit.StepOf(returns) : null;
        var profile = step is null ? null : ProfileFit.Run(returns, new DayGrid(options.TimeZone ?? TimeZoneInfo.Utc, step.Value));
        var (adjusted, logFactors) = Adjust(returns, profile);
        var fit = ModelFamilies.Fit(adjusted, options, previous?.Model);
        string[] warning = (step, profile, options.TimeZone) switch
        {
            (not null, null, _) => [$"the returns are intraday, but a time-of-day profile needs {ProfileFit.FewestDays} days of them"],
            (_, not null, null) => ["no time zone is set, so the time-of-day profile is in UTC, and is an hour out when the exchange's clocks change"],
            _ => [],
        };
        return fit with { Profile = profile, LogLikelihood = fit.LogLikelihood - logFactors, FreeParameters = fit.FreeParameters + (profile?.Count ?? 0), Warnings = [.. fit.Warnings, .. warning] };
    }

    /// <summary>The sum of the log densities of the returns, in their own unit.</summary>
    public double LogLikelihood(TimedReturn[] returns)
    {
        var (adjusted, logFactors) = Adjust(returns, Profile);
        return Model.LogLikelihood(adjusted) - logFactors;
    }

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public JsonObject ToJson()
    {
        var json = Model.ToJson();
        if (Profile is not null)
        {
            json[ProfileMember] = Profile.ToJson();
        }

        return json;
    }

    private static (double[] Adjusted, double LogFactors) Adjust(TimedReturn[] returns, IntradayProfile? profile)
    {
        var (adjusted, logFactors) = (new double[returns.Length], 0.0);
        for (var i = 0; i < returns.Length; i++)
        {
            var factor = profile?.Factor(i == 0 ? null : returns[i - 1].Time, returns[i].Time) ?? 1;
            (adjusted[i], logFactors) = (returns[i].Value / factor, logFactors + Math.Log(factor));
        }

        return (adjusted, logFactors);
    }
}
