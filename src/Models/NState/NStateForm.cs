using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// Decides whether an n-state or feedback model keeps to the restrictions of a fit's options. They are the restrictions
/// that <see cref="PeriodLayout"/> builds into a search.
/// </summary>
internal static class NStateForm
{
    public static bool IsAllowed(NStateModel model, FitOptions options)
    {
        var hasHighRegime = options.Spec.HighRegime is null || options.Spec.HighRegime == model.HighRegime;
        return hasHighRegime
            && model.Periods.All(period => KeepsZeros(period, options))
            && model.Periods.All(period => MakesNoForbiddenMove(period, options.Spec))
            && KeepsTies(model.Periods, options);
    }

    /// <summary>Whether the parameters that the options hold at zero are zero.</summary>
    private static bool KeepsZeros(Period period, FitOptions options)
    {
        var keepsMean = options.Mean != Mean.Zero || AreZero(period.Mean);
        var keepsRho = options.Endogeneity != Endogeneity.None || AreZero(period.Hurdles.Rho);

        // A covariate moves only the hurdles, and any other factor moves only the mean.
        var names = options.Basket?.Factors ?? [];
        bool KeepsRole(int factor)
        {
            var isCovariate = options.Spec.Covariates.Contains(names[factor]);
            var unused = isCovariate ? period.Beta : period.Hurdles.Delta;
            return AreZero(unused.Select(row => row.ElementAtOrDefault(factor)));
        }

        return keepsMean && keepsRho && Enumerable.Range(0, names.Count).All(KeepsRole);
    }

    private static bool AreZero(IEnumerable<Real> numbers) => numbers.All(number => number.Value == 0);

    /// <summary>A single regime has no hurdle that could stop a move, so a fit ignores what is forbidden.</summary>
    private static bool MakesNoForbiddenMove(Period period, ModelSpec spec) =>
        period.Regimes == 1 || !spec.Forbidden.Any(move => period.Hurdles.Permit(move.From, move.To));

    /// <summary>Whether what the spec ties is equal, both within each period and across each break.</summary>
    private static bool KeepsTies(Period[] periods, FitOptions options)
    {
        if (periods.Length > 1)
        {
            return periods.Zip(periods.Skip(1)).All(pair => KeepsTiesAcross(pair.First, pair.Second, options));
        }

        // A model with no break may come from a sample that lay before, between or after the spec's breaks.
        return Enumerable
            .Range(0, options.Spec.Breaks.Length + 1)
            .Any(breaksPassed => KeepsTiesWithin(periods[0], breaksPassed, options));
    }

    private static bool KeepsTiesWithin(Period period, int breaksPassed, FitOptions options)
    {
        var ties = new TieCheck(options.Spec);
        Add(ties, period, breaksPassed, options);
        return ties.AreKept;
    }

    /// <summary>If the spec has no break at that date, every parameter is tied to its value before.</summary>
    private static bool KeepsTiesAcross(Period before, Period after, FitOptions options)
    {
        var breaks = options.Spec.Breaks;
        var ties = new TieCheck(options.Spec);
        Add(ties, before, breaksPassed: breaks.Count(change => change.From < after.From), options);
        Add(ties, after, breaksPassed: breaks.Count(change => change.From <= after.From), options);
        return ties.AreKept;
    }

    private static void Add(TieCheck ties, Period period, int breaksPassed, FitOptions options)
    {
        ties.Add("scale", period.Scale.Values(), breaksPassed);
        ties.Add("ar", period.Ar.Values(), breaksPassed);
        ties.Add("beta", period.Beta.Values(), breaksPassed);
        ties.Add("mean", period.Mean.Values(), breaksPassed, isShared: options.Mean == Mean.Sample);
        ties.Add("delta", period.Hurdles.Delta.Values(), breaksPassed);
        ties.Add("rho", period.Hurdles.Rho.Values(), breaksPassed);
        AddFreeGammas(ties, period, breaksPassed, options.Spec);

        if (period.Feedback is not null)
        {
            // With one regime the surprise has no effect, and only the premium is estimated.
            var estimated = period.Regimes == 1 ? period.Feedback.Theta[..1] : period.Feedback.Theta;
            ties.Add("theta", estimated, breaksPassed);
        }
    }

    /// <summary>A γ that the forbidden moves fix is tied to nothing.</summary>
    private static void AddFreeGammas(TieCheck ties, Period period, int breaksPassed, ModelSpec spec)
    {
        var moves = new AllowedMoves(spec, period.Regimes);
        foreach (var (from, row) in period.Hurdles.Gamma.Index())
        {
            foreach (var (hurdle, gamma) in row.Index())
            {
                if (moves.FixedGamma(from, hurdle) is null)
                {
                    ties.Add("gamma", from, $"[{hurdle}]", gamma.Value, breaksPassed);
                }
            }
        }
    }
}
