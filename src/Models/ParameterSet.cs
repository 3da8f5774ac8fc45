using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Models.Intraday;

namespace RegimeMonitor.Models;

/// <summary>Everything in the <c>parameters</c> object of a parameter file.</summary>
/// <param name="Model">The model. With a profile, it describes each return divided by the profile's factor.</param>
/// <param name="Profile">The time-of-day profile, if the returns are intraday.</param>
/// <param name="Basket">The members and factors that the model was fitted on, if they are known.</param>
public sealed record ParameterSet(RegimeModel Model, IntradayProfile? Profile = null, Basket? Basket = null)
{
    private const int MostNamesInMessage = 12;

    /// <summary>Reads the <c>parameters</c> of a parameter file. They are in that file's <c>unit</c>.</summary>
    /// <exception cref="ModelException">A parameter is missing, unknown or out of range.</exception>
    public static ParameterSet Parse(JsonElement parameters)
    {
        var root = ParameterValue.Root(parameters);
        var profileJson = root.Find("profile");
        var basketJson = root.Find("basket");

        var model = ModelFamilies.Parse(root.Without("profile", "basket"));
        var profile = profileJson is null ? null : ProfileJson.Read(profileJson.Value);
        var basket = basketJson is null ? null : Basket.Parse(basketJson.Value);

        var set = new ParameterSet(model, profile, basket);
        if (basket is not null && set.Misfit(basket) is { } misfit)
        {
            throw new ModelException(misfit);
        }

        return set;
    }

    /// <summary>Fits a profile if the returns are intraday and the options allow it, and then the model.</summary>
    /// <param name="observations">The series, oldest first.</param>
    /// <param name="options">The model to fit.</param>
    /// <param name="previous">An earlier fit in the same unit, which becomes one of the starts.</param>
    /// <exception cref="ModelException">
    /// The options do not suit the family, or the series is too short or nearly constant.
    /// </exception>
    public static ModelFit Fit(Observation[] observations, FitOptions options, ParameterSet? previous = null)
    {
        var step = options.Profile ? SlotLength.For(observations) : null;
        if (step is null)
        {
            return ModelFamilies.Fit(observations, options, previous?.Model);
        }

        var grid = new DayGrid(options.TimeZone ?? TimeZoneInfo.Utc, step.Value);
        var profile = ProfileFit.Run(observations, grid);
        var fit = ModelFamilies.Fit(Adjust(observations, profile), options, previous?.Model);
        if (profile is null)
        {
            return fit.WithWarning(
                $"the returns are intraday, but a time-of-day profile needs {ProfileFit.FewestDays} days of them"
            );
        }

        if (options.TimeZone is null)
        {
            fit = fit.WithWarning(
                "no time zone is set, so the time-of-day profile is in UTC, "
                    + "and is an hour out when the exchange's clocks change"
            );
        }

        // The model's own likelihood is of the adjusted returns, and the reported one must be of the real returns.
        return fit with
        {
            Profile = profile,
            LogLikelihood = new ParameterSet(fit.Model, profile).LogLikelihood(observations),
            FreeParameters = fit.FreeParameters + profile.Count,
        };
    }

    /// <summary>
    /// The sum of the log densities of the observations, in their own unit. An observation that the model cannot use
    /// is passed over.
    /// </summary>
    public double LogLikelihood(Observation[] observations) => Run(Model.CreateFilter(), observations).Sum();

    /// <summary>Describes each observation in the light of the whole series, later returns included.</summary>
    /// <returns>
    /// One entry for each observation. It is null where the model cannot use the observation, or uses it only as a lag.
    /// </returns>
    public IReadOnlyList<Hindsight?> Smooth(Observation[] observations) => Smoother.Run(Model, Adjust(observations));

    /// <summary>Writes the form that <see cref="Parse"/> reads.</summary>
    public JsonObject ToJson()
    {
        var json = Model.ToJson();
        if (Profile is not null)
        {
            json["profile"] = ProfileJson.Write(Profile);
        }

        if (Basket is not null)
        {
            json["basket"] = Basket.ToJson();
        }

        return json;
    }

    /// <summary>Says why the parameters cannot be used for a basket, or gives null if they can.</summary>
    /// <param name="basket">The basket, or null for a lone symbol.</param>
    internal string? Misfit(Basket? basket)
    {
        var members = basket?.Members ?? ["the symbol"];
        var factors = basket?.Factors ?? [];
        var isJoint = Model.SeriesCount > 1;
        var hasFactors = Model.FactorCount > 0;

        if (isJoint && members.Count != Model.SeriesCount)
        {
            return $"the parameters are for a basket of {Model.SeriesCount} members, not {members.Count}";
        }

        if (hasFactors && factors.Count != Model.FactorCount)
        {
            return $"the parameters need {Plural.Of(Model.FactorCount, "factor")}, not {factors.Count}";
        }

        // Parameters that do not name their columns suit any basket of the right size.
        if (Basket is null)
        {
            return null;
        }

        if (isJoint && !Basket.Members.SequenceEqual(members))
        {
            return $"the parameters are for the members {List(Basket.Members)}, in that order, not {List(members)}";
        }

        if (hasFactors && !Basket.Factors.SequenceEqual(factors))
        {
            return $"the parameters are for the factors {List(Basket.Factors)}, in that order, not {List(factors)}";
        }

        return null;
    }

    /// <summary>Updates the filter with each observation that the model can use, and gives its log density.</summary>
    internal IEnumerable<double> Run(RegimeFilter filter, Observation[] observations)
    {
        for (var t = 0; t < observations.Length; t++)
        {
            if (Model.CanUse(observations[t]))
            {
                yield return Update(filter, observations[t], FactorAt(observations, t, Profile));
            }
        }
    }

    /// <summary>Updates the filter with an observation divided by its factor in the profile.</summary>
    /// <returns>The log density in the observation's own unit.</returns>
    internal double Update(RegimeFilter filter, in Observation observation, double factor)
    {
        // A filter that is still taking in its lags gives no density, so there is none to convert.
        var changesUnit = filter.IsReady && factor != 1;
        var logDensity = filter.Update(observation.DividedBy(factor));
        if (!changesUnit)
        {
            return logDensity;
        }

        // Each value that was divided by the factor made the density that many times larger.
        var values = Model.SeriesCount == 1 ? 1 : observation.Members.Count(double.IsFinite);
        return logDensity - values * Math.Log(factor);
    }

    /// <summary>The observations as the model sees them: each divided by its factor in the profile.</summary>
    internal Observation[] Adjust(Observation[] observations) => Adjust(observations, Profile);

    private static Observation[] Adjust(Observation[] observations, IntradayProfile? profile)
    {
        if (profile is null)
        {
            return observations;
        }

        return Arrays.Of(observations.Length, t => observations[t].DividedBy(FactorAt(observations, t, profile)));
    }

    private static double FactorAt(Observation[] observations, int t, IntradayProfile? profile)
    {
        if (profile is null)
        {
            return 1;
        }

        DateTime? previous = t == 0 ? null : observations[t - 1].Time;
        return profile.Factor(previous, observations[t].Time);
    }

    private static string List(IReadOnlyList<string> names)
    {
        if (names is [])
        {
            return "none";
        }

        var shown = string.Join(", ", names.Take(MostNamesInMessage));
        return names.Count > MostNamesInMessage ? $"{shown}, …" : shown;
    }
}
