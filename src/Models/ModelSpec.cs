using System.Text.Json;

namespace RegimeMonitor.Models;

/// <summary>
/// Restrictions on a fit, and the dates from which some parameters take new values. docs/models.md describes the JSON.
/// </summary>
public sealed class ModelSpec
{
    // A spec is read before the number of regimes is known. Abilities checks it against that number later.
    private const int MostRegimes = 100;

    private ModelSpec() { }

    /// <summary>The spec with no restrictions and no breaks.</summary>
    public static ModelSpec None { get; } = new();

    /// <summary>The factors that move the transition probabilities, and not the mean.</summary>
    internal IReadOnlyList<string> Covariates { get; private init; } = [];

    /// <summary>The names of the members that the spec's JSON has.</summary>
    internal string[] Parts { get; private init; } = [];

    /// <summary>The transitions between regimes that cannot happen.</summary>
    internal (int From, int To)[] Forbidden { get; private init; } = [];

    /// <summary>
    /// Groups of values that are held equal. A group is either one parameter that all regimes share, such as
    /// <c>scale</c>, or several elements, such as <c>mean[0]</c> and <c>mean[1]</c>.
    /// </summary>
    internal string[][] Shared { get; private init; } = [];

    /// <summary>The dates from which the listed parameters or elements take new values, earliest first.</summary>
    internal (DateTime From, string[] In)[] Breaks { get; private init; } = [];

    /// <summary>The regime that counts as high volatility, if the spec chooses one.</summary>
    internal int? HighRegime { get; private init; }

    /// <summary>The highest regime in <see cref="Forbidden"/> and <see cref="HighRegime"/>, or else 0.</summary>
    internal int HighestNamedRegime =>
        Forbidden.Select(move => Math.Max(move.From, move.To)).Append(HighRegime ?? 0).Max();

    /// <summary>
    /// Whether a restriction singles out a regime. The regimes are then not interchangeable, and cannot be put in
    /// order of scale.
    /// </summary>
    internal bool FixesOrder =>
        Forbidden.Length > 0 || Shared.Any(group => group.Length > 1) || Breaks.Any(change => change.In.Any(IsElement));

    /// <summary>Reads a spec's JSON object.</summary>
    /// <exception cref="ModelException">A member is unknown or malformed.</exception>
    public static ModelSpec Parse(JsonElement json)
    {
        var spec = new ParameterValue(json, "spec");
        spec.AllowOnly("forbidden", "shared", "breaks", "covariates", "highRegime");

        var breaks = spec.Find("breaks")?.Each(ReadBreak) ?? [];
        var areInOrder = breaks.Zip(breaks.Skip(1)).All(pair => pair.First.From < pair.Second.From);
        ModelException.Unless(areInOrder, "the spec's breaks must be in order of date");

        return new ModelSpec
        {
            Parts = [.. spec.Members().Select(member => member.Name)],
            Forbidden = spec.Find("forbidden")?.Each(ReadTransition) ?? [],
            Shared = spec.Find("shared")?.Each(ReadNames) ?? [],
            Breaks = breaks,
            Covariates = spec.Find("covariates") is { } covariates ? ReadNames(covariates) : [],
            HighRegime = spec.Find("highRegime")?.Regime(MostRegimes),
        };
    }

    /// <summary>Whether a name is that of an element, such as <c>mean[2]</c>, and not of a whole parameter.</summary>
    internal static bool IsElement(string name) => name.Contains('[', StringComparison.Ordinal);

    /// <summary>Whether all regimes share the parameter of this name.</summary>
    internal bool Shares(string name) => Shared.Any(group => group.Length == 1 && group[0] == name);

    private static (DateTime From, string[] In) ReadBreak(ParameterValue change)
    {
        change.AllowOnly("from", "in");
        return (change["from"].Time(), ReadNames(change["in"]));
    }

    private static (int From, int To) ReadTransition(ParameterValue pair)
    {
        var regimes = pair.Each(regime => regime.Regime(MostRegimes), count: 2, each: "of from and to");
        return (regimes[0], regimes[1]);
    }

    /// <summary>Reads an array of names, or a single name that stands for an array of one.</summary>
    private static string[] ReadNames(ParameterValue names) =>
        names.Element.ValueKind == JsonValueKind.Array ? names.Each(name => name.Text()) : [names.Text()];
}
