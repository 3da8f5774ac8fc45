using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Models.Intraday;

namespace RegimeMonitor.Models;

/// <summary>All of a <c>parameters</c> object. With a profile, the model is that of each return divided by its factor.</summary>
/// <param name="Model">The regimes.</param>
/// <param name="Profile">For intraday returns.</param>
/// <param name="Basket">The members and factors that the model was fitted on, if they are known.</param>
public sealed record ParameterSet(RegimeModel Model, IntradayProfile? Profile = null, Basket? Basket = null)
{
    /// <summary>Reads the <c>parameters</c> member of a parameter file. They are in that file's <c>unit</c>.</summary>
    /// <exception cref="ModelException">A parameter is missing, unknown or out of range.</exception>
    public static ParameterSet Parse(JsonElement parameters)
    {
        var root = ParameterValue.Root(parameters);
        var (profile, basket) = (root.Find("profile"), root.Find("basket"));
        var set = new ParameterSet(
            ModelFamilies.Parse(root.Without("profile", "basket")),
            profile is null ? null : IntradayProfile.Parse(profile.Value),
            basket is null ? null : Basket.Parse(basket.Value)
        );
        return set.Basket is not null && set.Misfit(set.Basket) is { } misfit ? throw new ModelException(misfit) : set;
    }

    /// <summary>Fits a profile if the returns are intraday and the options allow it, and then the model.</summary>
    /// <param name="observations">Oldest first.</param>
    /// <param name="options">The model to fit.</param>
    /// <param name="previous">An earlier fit in the same unit, which becomes one of the starts.</param>
    /// <exception cref="ModelException">The options do not suit the family, or the series is too short or nearly constant.</exception>
    public static ModelFit Fit(Observation[] observations, FitOptions options, ParameterSet? previous = null)
    {
        var step = options.Profile ? ProfileFit.StepOf(observations) : null;
        var profile = step is null
            ? null
            : ProfileFit.Run(observations, new DayGrid(options.TimeZone ?? TimeZoneInfo.Utc, step.Value));
        var fit = ModelFamilies.Fit(Adjust(observations, profile), options, previous?.Model) with { Profile = profile };
        string[] warning = (step, profile, options.TimeZone) switch
        {
            (not null, null, _) =>
            [
                $"the returns are intraday, but a time-of-day profile needs {ProfileFit.FewestDays} days of them",
            ],
            (_, not null, null) =>
            [
                "no time zone is set, so the time-of-day profile is in UTC, and is an hour out when the exchange's clocks change",
            ],
            _ => [],
        };
        return fit with
        {
            LogLikelihood = profile is null ? fit.LogLikelihood : fit.Parameters.LogLikelihood(observations),
            FreeParameters = fit.FreeParameters + (profile?.Count ?? 0),
            Warnings = [.. fit.Warnings, .. warning],
        };
    }

    /// <summary>Why they cannot be used for this basket, or for a lone symbol if there is none. Null if they can.</summary>
    internal string? Misfit(Basket? basket)
    {
        static string List(IReadOnlyList<string> names) =>
            names is [] ? "none" : string.Join(", ", names.Take(12)) + (names.Count > 12 ? ", …" : "");
        var (members, factors) = (basket?.Members ?? ["the symbol"], basket?.Factors ?? []);
        var (isJoint, hasFactors) = (Model.SeriesCount > 1, Model.FactorCount > 0);
        return isJoint && members.Count != Model.SeriesCount
                ? $"the parameters are for a basket of {Model.SeriesCount} members, not {members.Count}"
            : hasFactors && factors.Count != Model.FactorCount
                ? $"the parameters need {Model.FactorCount} factor{(Model.FactorCount == 1 ? "" : "s")}, not {factors.Count}"
            : isJoint && Basket?.Members.SequenceEqual(members) == false
                ? $"the parameters are for the members {List(Basket.Members)}, in that order, not {List(members)}"
            : hasFactors && Basket?.Factors.SequenceEqual(factors) == false
                ? $"the parameters are for the factors {List(Basket.Factors)}, in that order, not {List(factors)}"
            : null;
    }

    /// <summary>The sum of the log densities of the observations, in their own unit.</summary>
    public double LogLikelihood(Observation[] observations)
    {
        var filter = Model.CreateFilter();
        return observations
            .Select(
                (observation, t) =>
                    Model.CanUse(observation) ? Update(filter, observation, FactorAt(observations, t, Profile)) : 0
            )
            .Sum();
    }

    /// <summary>Gives the filter an observation whose profile factor is known, and returns the log density in the observation's own unit.</summary>
    internal double Update(RegimeFilter filter, in Observation observation, double factor)
    {
        var values =
            !filter.IsReady || factor == 1 ? 0
            : Model.SeriesCount == 1 ? 1
            : observation.Members.Count(double.IsFinite);
        return filter.Update(observation.DividedBy(factor)) - (values == 0 ? 0 : values * Math.Log(factor));
    }

    /// <summary>Each observation in hindsight. There is none for one that the model cannot use, or only conditions on.</summary>
    public IReadOnlyList<Hindsight?> Smooth(Observation[] observations) => Smoother.Run(Model, Adjust(observations));

    /// <summary>The observations as the model sees them: each divided by its factor in the profile.</summary>
    internal Observation[] Adjust(Observation[] observations) => Adjust(observations, Profile);

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public JsonObject ToJson()
    {
        var json = Model.ToJson();
        if (Profile is not null)
        {
            json["profile"] = Profile.ToJson();
        }

        if (Basket is not null)
        {
            json["basket"] = Basket.ToJson();
        }

        return json;
    }

    private static double FactorAt(Observation[] observations, int t, IntradayProfile? profile) =>
        profile?.Factor(t == 0 ? null : observations[t - 1].Time, observations[t].Time) ?? 1;

    private static Observation[] Adjust(Observation[] observations, IntradayProfile? profile) =>
        profile is null
            ? observations
            : Arrays.Of(observations.Length, t => observations[t].DividedBy(FactorAt(observations, t, profile)));
}
