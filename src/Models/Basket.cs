using System.Text.Json.Nodes;

namespace RegimeMonitor.Models;

/// <summary>Names the columns of an <see cref="Observation"/>, and weighs the members into a portfolio.</summary>
public sealed class Basket
{
    /// <summary>The most members and factors that a basket can have together.</summary>
    internal const int MaxColumns = 500;

    private const double LargestWeight = 1000;

    // A weight smaller than this counts as zero.
    private const double NegligibleWeight = 1e-6;

    /// <summary>Validates the names and weights, and keeps a copy of them.</summary>
    /// <param name="members">The symbols that are held.</param>
    /// <param name="factors">The symbols whose returns explain the members' returns.</param>
    /// <param name="weights">
    /// One weight for each member, used as it is given. By default the weights are equal and add up to 1.
    /// </param>
    /// <exception cref="ModelException">A name repeats, or the weights do not suit the members.</exception>
    public Basket(
        IReadOnlyList<string> members,
        IReadOnlyList<string>? factors = null,
        IReadOnlyList<double>? weights = null
    )
    {
        Members = [.. members];
        Factors = [.. factors ?? []];
        Weights = [.. weights ?? EqualWeights(members.Count)];
        CheckNames();
        CheckWeights();
    }

    /// <summary>The symbols that are held, in the order of <see cref="Observation.Members"/>.</summary>
    public IReadOnlyList<string> Members { get; }

    /// <summary>The symbols that explain the members, in the order of <see cref="Observation.Factors"/>.</summary>
    public IReadOnlyList<string> Factors { get; }

    /// <summary>Each member's weight in the portfolio.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>Makes the observation of one row, whose return is the weighted sum of the members' returns.</summary>
    /// <param name="time">When the returns ended, in UTC.</param>
    /// <param name="members">
    /// Each member's return, or NaN if it is missing. A missing member adds nothing to the portfolio's return, as if
    /// its price had not moved.
    /// </param>
    /// <param name="factors">Each factor's value.</param>
    public Observation Observe(DateTime time, double[] members, double[] factors)
    {
        var contributions = members.Zip(Weights, (value, weight) => double.IsNaN(value) ? 0 : weight * value);
        return new Observation(time, contributions.Sum()) { Members = members, Factors = factors };
    }

    /// <summary>Whether both have the same members and factors in the same order, or both are null.</summary>
    internal static bool HaveSameColumns(Basket? one, Basket? other)
    {
        if (one == other)
        {
            return true;
        }

        if (one is null || other is null)
        {
            return false;
        }

        return one.Members.SequenceEqual(other.Members) && one.Factors.SequenceEqual(other.Factors);
    }

    internal static double[] EqualWeights(int count) => [.. Enumerable.Repeat(1.0 / count, count)];

    internal static Basket Parse(ParameterValue basket)
    {
        basket.AllowOnly("members", "factors", "weights");
        var members = basket["members"].Each(name => name.Text());
        var factors = basket.Find("factors")?.Each(name => name.Text());
        var weights = basket.Find("weights")?.Numbers();
        return new Basket(members, factors, weights);
    }

    internal JsonObject ToJson() =>
        new()
        {
            ["members"] = Members.ToJson(name => name),
            ["factors"] = Factors.ToJson(name => name),
            ["weights"] = Weights.ToJson(),
        };

    private void CheckNames()
    {
        ModelException.Unless(Members.Count > 0, "a basket needs a member");
        ModelException.Unless(
            Members.Count + Factors.Count <= MaxColumns,
            $"a basket can have {MaxColumns} members and factors at most"
        );

        var counts = Members.Concat(Factors).CountBy(name => name);
        var repeated = counts.FirstOrDefault(count => count.Value > 1).Key;
        ModelException.Unless(repeated is null, $"'{repeated}' is among the members and factors twice");
    }

    private void CheckWeights()
    {
        var weights = Plural.Of(Weights.Count, "weight");
        var members = Plural.Of(Members.Count, "member");
        ModelException.Unless(
            Weights.Count == Members.Count,
            $"there {Plural.IsOrAre(Weights.Count)} {weights} for {members}"
        );

        var areInRange = Weights.All(weight => Math.Abs(weight) <= LargestWeight);
        var holdsSomething = Weights.Any(weight => Math.Abs(weight) >= NegligibleWeight);
        ModelException.Unless(areInRange && holdsSomething, "the weights must be from -1000 to 1000, and not all zero");
    }
}
