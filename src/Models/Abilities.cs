using System.Text.Json;

namespace RegimeMonitor.Models;

/// <summary>The options that a family offers. The first choice in each list is the family's default.</summary>
internal sealed record Abilities(string Name)
{
    public Errors[] Errors { get; init; } = [Models.Errors.Normal];

    public Endogeneity[] Endogeneity { get; init; } = [Models.Endogeneity.Constant, Models.Endogeneity.None];

    public Mean[] Mean { get; init; } = [Models.Mean.Sample, Models.Mean.Zero, Models.Mean.ByRegime];

    public (int Min, int Max) Regimes { get; init; } = (1, 2);

    /// <summary>How many series one model describes together.</summary>
    public (int Min, int Max) Series { get; init; } = (1, 1);

    public int MostLags { get; init; }

    public bool TakesFactors { get; init; }

    public bool TakesUnitRoot { get; init; }

    public bool TakesHighShare { get; init; }

    /// <summary>Whether the model learns from each bar's range, where there is one.</summary>
    public bool UsesRanges { get; init; }

    /// <summary>Whether the family can use a basket's row in which some members have no return.</summary>
    public bool TakesMissingMembers { get; init; }

    /// <summary>The JSON members that a <see cref="ModelSpec"/> may have, such as <c>shared</c>.</summary>
    public string[] Spec { get; init; } = [];

    /// <summary>A choice as a user spells it, such as <c>skew-t</c>.</summary>
    public static string Text<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <summary>Checks the options, and fills in the family's default for each that is left open.</summary>
    /// <exception cref="ModelException">The family does not offer what the options ask for.</exception>
    public FitOptions Complete(FitOptions options)
    {
        CheckDynamics(options);
        CheckBasket(options);
        CheckSpec(options);
        return options with
        {
            Errors = Choose("errors", options.Errors, Errors),
            Endogeneity = Choose("endogeneity", options.Endogeneity, Endogeneity),
            Mean = Choose("mean", options.Mean, Mean),
        };
    }

    /// <summary>How many series a fit describes. A family of one series sees a basket as its portfolio.</summary>
    public int SeriesCountFor(FitOptions options)
    {
        if (Series.Max == 1 || options.Basket is null)
        {
            return 1;
        }

        return options.Basket.Members.Count;
    }

    /// <summary>Whether the observation has all that a model of so many series and factors needs.</summary>
    public bool CanUse(in Observation observation, int series, int factors) =>
        HasFactors(observation.Factors, factors) && HasMembers(observation.Members, series);

    private static bool HasFactors(double[] factors, int needed) =>
        needed == 0 || (factors.Length == needed && Array.TrueForAll(factors, double.IsFinite));

    private bool HasMembers(double[] members, int series)
    {
        if (series == 1)
        {
            return true;
        }

        return members.Length == series && (TakesMissingMembers || Array.TrueForAll(members, double.IsFinite));
    }

    private void CheckDynamics(FitOptions options)
    {
        var regimes = Regimes.Min == Regimes.Max ? $"{Regimes.Max}" : $"from {Regimes.Min} to {Regimes.Max}";
        Require(options.Regimes >= Regimes.Min && options.Regimes <= Regimes.Max, $"has {regimes} regimes");

        var lags = MostLags == 0 ? "no" : $"at most {MostLags}";
        Require(options.Lags >= 0 && options.Lags <= MostLags, $"has {lags} lags");

        Require(TakesUnitRoot || !options.UnitRoot, "has no unit root");
        Require(
            TakesHighShare || options.HighShare == FitOptions.UsualHighShare,
            "estimates its threshold, and takes no share of high volatility"
        );
        Require(options.HighShare is >= 0.001 and <= 0.999, "needs a share of high volatility from 0.001 to 0.999");
    }

    private void CheckBasket(FitOptions options)
    {
        var hasFactors = options.Basket is { Factors.Count: > 0 };
        Require(TakesFactors || !hasFactors, "takes no factors");

        var series = SeriesCountFor(options);
        Require(
            series >= Series.Min && series <= Series.Max,
            $"needs a basket of {Series.Min} to {Series.Max} series, and there {Plural.IsOrAre(series)} {series}"
        );
    }

    private void CheckSpec(FitOptions options)
    {
        var spec = options.Spec;
        var refused = spec.Parts.Except(Spec).FirstOrDefault();
        Require(refused is null, $"takes no '{refused}' in a spec");

        var highest = spec.HighestNamedRegime;
        ModelException.Unless(
            highest < options.Regimes,
            $"the spec names regime {highest}, but the regimes are 0 to {options.Regimes - 1}"
        );

        var stray = spec.Covariates.Except(options.Basket?.Factors ?? []).FirstOrDefault();
        ModelException.Unless(stray is null, $"the spec's covariate '{stray}' is not among the factors");
    }

    private T Choose<T>(string setting, T? given, T[] offered)
        where T : struct, Enum
    {
        if (given is not { } chosen)
        {
            return offered[0];
        }

        var choices = string.Join(" or ", offered.Select(choice => $"'{Text(choice)}'"));
        Require(offered.Contains(chosen), $"takes {choices} for its {setting}, not '{Text(chosen)}'");
        return chosen;
    }

    private void Require(bool condition, string fact) => ModelException.Unless(condition, $"the {Name} model {fact}");
}
