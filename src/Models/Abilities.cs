using System.Text.Json;

namespace RegimeMonitor.Models;

/// <summary>The options that a family offers. The first of each list is its default.</summary>
internal sealed record Abilities(string Name)
{
    public Errors[] Errors { get; init; } = [Models.Errors.Normal];

    public Endogeneity[] Endogeneity { get; init; } = [Models.Endogeneity.Constant, Models.Endogeneity.None];

    public Mean[] Mean { get; init; } = [Models.Mean.Sample, Models.Mean.Zero, Models.Mean.ByRegime];

    public (int Min, int Max) Regimes { get; init; } = (1, 2);

    public (int Min, int Max) Series { get; init; } = (1, 1);

    public int MostLags { get; init; }

    public bool TakesFactors { get; init; }

    public bool TakesUnitRoot { get; init; }

    public bool TakesHighShare { get; init; }

    public bool TakesMissingMembers { get; init; }

    /// <summary>The members that a spec may have.</summary>
    public string[] Spec { get; init; } = [];

    public static string Text<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    public FitOptions Complete(FitOptions options)
    {
        Require(
            options.Regimes >= Regimes.Min && options.Regimes <= Regimes.Max,
            $"has {(Regimes.Min == Regimes.Max ? "" : $"from {Regimes.Min} to ")}{Regimes.Max} regimes"
        );
        Require(
            options.Lags >= 0 && options.Lags <= MostLags,
            MostLags == 0 ? "has no lags" : $"has at most {MostLags} lags"
        );
        Require(TakesUnitRoot || !options.UnitRoot, "has no unit root");
        Require(
            TakesHighShare || options.HighShare == FitOptions.UsualHighShare,
            "estimates its threshold, and takes no share of high volatility"
        );
        Require(options.HighShare is >= 0.001 and <= 0.999, "needs a share of high volatility from 0.001 to 0.999");
        Require(TakesFactors || options.Basket is not { Factors.Count: > 0 }, "takes no factors");
        var series = Series.Max == 1 ? 1 : options.Basket?.Members.Count ?? 1;
        Require(
            series >= Series.Min && series <= Series.Max,
            $"needs a basket of {Series.Min} to {Series.Max} series, and there {(series == 1 ? "is" : "are")} {series}"
        );
        var (spec, refused) = (options.Spec, options.Spec.Parts.Except(Spec).FirstOrDefault());
        Require(refused is null, $"takes no '{refused}' in a spec");
        var highest = spec.Forbidden.SelectMany(pair => (int[])[pair.From, pair.To]).Append(spec.HighRegime ?? 0).Max();
        ModelException.Unless(
            highest < options.Regimes,
            $"the spec names regime {highest}, but the regimes are 0 to {options.Regimes - 1}"
        );
        var stray = spec.Covariates.Except(options.Basket?.Factors ?? []).FirstOrDefault();
        ModelException.Unless(stray is null, $"the spec's covariate '{stray}' is not among the factors");
        return options with
        {
            Errors = Choose("errors", options.Errors, Errors),
            Endogeneity = Choose("endogeneity", options.Endogeneity, Endogeneity),
            Mean = Choose("mean", options.Mean, Mean),
        };
    }

    public bool CanUse(in Observation observation, int series, int factors) =>
        (
            factors == 0
            || (observation.Factors.Length == factors && Array.TrueForAll(observation.Factors, double.IsFinite))
        )
        && (
            series == 1
            || (
                observation.Members.Length == series
                && (TakesMissingMembers || Array.TrueForAll(observation.Members, double.IsFinite))
            )
        );

    private T Choose<T>(string setting, T? given, T[] offered)
        where T : struct, Enum
    {
        Require(
            given is null || offered.Contains(given.Value),
            $"takes {string.Join(" or ", offered.Select(choice => $"'{Text(choice)}'"))} for its {setting}, not '{Text(given ?? default)}'"
        );
        return given ?? offered[0];
    }

    private void Require(bool condition, string fact) => ModelException.Unless(condition, $"the {Name} model {fact}");
}
