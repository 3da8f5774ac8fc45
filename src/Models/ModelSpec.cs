using System.Text.Json;

namespace RegimeMonitor.Models;

/// <summary>Restrictions on a fit, and its dated breaks. docs/models.md describes the JSON.</summary>
public sealed class ModelSpec
{
    private const int MostRegimes = 100;

    private ModelSpec() { }

    /// <summary>No restrictions.</summary>
    public static ModelSpec None { get; } = new();

    /// <summary>The factors that move the transition probabilities, and not the mean.</summary>
    internal IReadOnlyList<string> Covariates { get; private init; } = [];

    /// <summary>The members that it has.</summary>
    internal string[] Parts { get; private init; } = [];

    internal (int From, int To)[] Forbidden { get; private init; } = [];

    /// <summary>Each is one name, which all regimes share, or several elements that are equal.</summary>
    internal string[][] Shared { get; private init; } = [];

    internal (DateTime From, string[] In)[] Breaks { get; private init; } = [];

    internal int? HighRegime { get; private init; }

    /// <summary>Whether it names a regime. The regimes are then not interchangeable, and cannot be put in order of scale.</summary>
    internal bool FixesOrder =>
        Forbidden is not []
        || Shared.Any(group => group.Length > 1)
        || Breaks.Any(change => change.In.Any(name => name.Contains('[', StringComparison.Ordinal)));

    /// <summary>Reads a spec's JSON object.</summary>
    /// <exception cref="ModelException">A member is unknown or malformed.</exception>
    public static ModelSpec Parse(JsonElement json)
    {
        var spec = new ParameterValue(json, "spec");
        spec.AllowOnly("forbidden", "shared", "breaks", "covariates", "highRegime");
        static string[] Names(ParameterValue names) =>
            names.Element.ValueKind == JsonValueKind.Array ? names.Each(name => name.Text()) : [names.Text()];
        var breaks = spec.Find("breaks")
            ?.Each(change =>
            {
                change.AllowOnly("from", "in");
                return (From: change["from"].Time(), Names(change["in"]));
            })
            ?? [];
        ModelException.Unless(
            breaks.Zip(breaks.Skip(1)).All(pair => pair.First.From < pair.Second.From),
            "the spec's breaks must be in order of date"
        );
        return new ModelSpec
        {
            Parts = [.. spec.Members().Select(member => member.Name)],
            Forbidden = spec.Find("forbidden")
                ?.Each(pair =>
                    pair.Each(regime => regime.Regime(MostRegimes), 2, "of from and to") is var ends
                        ? (ends[0], ends[1])
                        : default
                )
                ?? [],
            Shared = spec.Find("shared")?.Each(Names) ?? [],
            Breaks = breaks,
            Covariates = spec.Find("covariates") is { } covariates ? Names(covariates) : [],
            HighRegime = spec.Find("highRegime")?.Regime(MostRegimes),
        };
    }

    internal bool Shares(string name) => Shared.Any(group => group is [var only] && only == name);
}
