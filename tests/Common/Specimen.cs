using System.Text.Json;
using RegimeMonitor.Models;

namespace RegimeMonitor.Tests;

/// <summary>A model of some family, and the options that fit its shape.</summary>
/// <param name="Parameters">The model as JSON.</param>
/// <param name="Shape">The options that the model itself does not tell.</param>
internal sealed record Specimen(string Parameters, FitOptions Shape)
{
    private static readonly DateTime FirstDay = new(1950, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly string[] MemberNames = ["A", "B", "C"];
    private static readonly string[] FactorNames = ["X", "Y"];
    private static readonly double[] Weights = [0.5, 0.8, -0.3];

    public RegimeModel Model => field ??= ModelFamilies.Parse(JsonElement.Parse(Parameters));

    /// <summary>The symbols that the model describes, or null for one series with no factors.</summary>
    public Basket? Basket
    {
        get
        {
            if (Model is { SeriesCount: 1, FactorCount: 0 })
            {
                return null;
            }

            var weights = Model.SeriesCount == 1 ? [1] : Weights[..Model.SeriesCount];
            return new Basket(MemberNames[..Model.SeriesCount], FactorNames[..Model.FactorCount], weights);
        }
    }

    /// <summary>The options of a fit that could arrive at this model.</summary>
    public FitOptions Options =>
        Shape with
        {
            Family = Model.Family,
            Regimes = Model.RegimeCount,
            Lags = Model.Lags,
            Basket = Basket,
        };

    /// <summary>Draws daily observations from the very process whose likelihood the filter computes.</summary>
    public Observation[] Draw(int count, int seed)
    {
        var draws = Model.Simulate(seed, markov: true).Take(count);
        return [.. draws.Select((draw, day) => Observe(FirstDay.AddDays(day), draw.Observation))];
    }

    private Observation Observe(DateTime time, Observation drawn)
    {
        if (Basket is not { } basket)
        {
            return new Observation(time, drawn.Return) { Range = drawn.Range };
        }

        // A model of one series draws no members, so its return stands for the basket's only one.
        var members = drawn.Members is [] ? [drawn.Return] : drawn.Members;
        return basket.Observe(time, members, drawn.Factors);
    }
}
