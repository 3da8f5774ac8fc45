using System.Text.Json.Nodes;

namespace RegimeMonitor.Models;

/// <summary>Names the columns of an <see cref="Observation"/>, and weighs the members into a portfolio.</summary>
public sealed class Basket
{
    /// <summary>The most members and factors together.</summary>
    internal const int MaxColumns = 500;

    /// <summary>Validates the names and weights.</summary>
    /// <param name="members">The symbols that are held.</param>
    /// <param name="factors">The symbols that explain them.</param>
    /// <param name="weights">One for each member, used as they are given. By default they are equal and add up to 1.</param>
    /// <exception cref="ModelException">A name repeats, or the weights do not suit the members.</exception>
    public Basket(
        IReadOnlyList<string> members,
        IReadOnlyList<string>? factors = null,
        IReadOnlyList<double>? weights = null
    )
    {
        (Members, Factors, Weights) = ([.. members], [.. factors ?? []], [.. weights ?? EqualWeights(members.Count)]);
        ModelException.Unless(Members.Count > 0, "a basket needs a member");
        ModelException.Unless(
            Members.Count + Factors.Count <= MaxColumns,
            $"a basket can have {MaxColumns} members and factors at most"
        );
        var repeated = Members.Concat(Factors).CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key;
        ModelException.Unless(repeated is null, $"'{repeated}' is among the members and factors twice");
        ModelException.Unless(
            Weights.Count == Members.Count,
            $"there are {Weights.Count} weights for {Members.Count} members"
        );
        ModelException.Unless(
            Weights.All(weight => Math.Abs(weight) <= 1000) && Weights.Any(weight => Math.Abs(weight) >= 1e-6),
            "the weights must be from -1000 to 1000, and not all zero"
        );
    }

    /// <summary>The symbols that are held.</summary>
    public IReadOnlyList<string> Members { get; }

    /// <summary>The symbols that explain them.</summary>
    public IReadOnlyList<string> Factors { get; }

    /// <summary>One for each member.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>One row. A missing member adds nothing to the portfolio's return, as if its price had not moved.</summary>
    public Observation Observe(DateTime time, double[] members, double[] factors) =>
        new(time, members.Zip(Weights, (value, weight) => double.IsNaN(value) ? 0 : weight * value).Sum())
        {
            Members = members,
            Factors = factors,
        };

    /// <summary>Whether the two have the same members and factors in the same order, or neither is a basket.</summary>
    internal static bool HaveSameColumns(Basket? one, Basket? other) =>
        one == other
        || (
            one is not null
            && other is not null
            && one.Members.SequenceEqual(other.Members)
            && one.Factors.SequenceEqual(other.Factors)
        );

    internal static double[] EqualWeights(int count) => [.. Enumerable.Repeat(1.0 / count, count)];

    internal static Basket Parse(ParameterValue basket)
    {
        basket.AllowOnly("members", "factors", "weights");
        return new(
            basket["members"].Each(name => name.Text()),
            basket.Find("factors")?.Each(name => name.Text()),
            basket.Find("weights")?.Numbers()
        );
    }

    internal JsonObject ToJson() =>
        new()
        {
            ["members"] = Members.ToJson(name => name),
            ["factors"] = Factors.ToJson(name => name),
            ["weights"] = Weights.ToJson(),
        };
}
