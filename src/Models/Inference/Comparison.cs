namespace RegimeMonitor.Models.Inference;

/// <summary>A family's nested models, fitted to one series and tested against each other.</summary>
/// <param name="Candidates">The models, from the simplest.</param>
/// <param name="Tests">The tests. Each is of two models that differ by one <see cref="Extension"/>.</param>
internal sealed record Comparison(IReadOnlyList<Candidate> Candidates, IReadOnlyList<NestedTest> Tests)
{
    /// <summary>Fits the models in parallel, and tests them.</summary>
    /// <param name="observations">The series, oldest first.</param>
    /// <param name="options">
    /// The family, and what all its models have in common. Errors that are set are the only ones tried, and an
    /// endogeneity that is set is the richest one tried.
    /// </param>
    /// <exception cref="ModelException">There is nothing to compare, or a model cannot be fitted.</exception>
    public static Comparison Of(Observation[] observations, FitOptions options)
    {
        var variants = NestedModels.Within(options);
        ModelException.Unless(
            variants.Count > 1,
            $"these options leave only one {options.Family} model, so there is nothing to compare"
        );

        var fitted = FitInParallel(observations, variants);
        ModelException.Unless(
            fitted[0].Fit.IsMaximum,
            $"a {options.Family} fit of this series is no maximum of its likelihood, so likelihood ratios do not apply. "
                + "A backtest can judge it"
        );

        var candidates = Array.FindAll(fitted, candidate => !fitted.Any(simpler => Repeats(candidate, simpler)));
        return new Comparison(candidates, TestPairs(candidates));
    }

    /// <summary>Adds bootstrap p-values. Each test draws its own samples.</summary>
    public Comparison With(Bootstrap bootstrap, Observation[] observations)
    {
        var tests = Tests.Select(test => test.With(bootstrap, observations));
        return this with { Tests = [.. tests] };
    }

    private static Candidate[] FitInParallel(Observation[] observations, List<FitOptions> variants)
    {
        try
        {
            return [.. variants.AsParallel().AsOrdered().Select(variant => Candidate.Of(observations, variant))];
        }
        catch (AggregateException error) when (error.InnerException is ModelException cause)
        {
            throw cause;
        }
    }

    /// <summary>A richer endogeneity that adds no parameter is the simpler model under another name.</summary>
    private static bool Repeats(Candidate candidate, Candidate simpler) =>
        NestedModels.Between(simpler, candidate) == Extension.Endogeneity
        && candidate.Fit.FreeParameters == simpler.Fit.FreeParameters;

    private static List<NestedTest> TestPairs(Candidate[] candidates)
    {
        var tests = new List<NestedTest>();
        foreach (var richer in candidates)
        {
            foreach (var simpler in candidates)
            {
                if (NestedModels.Between(simpler, richer) is { } extension)
                {
                    tests.Add(NestedTest.Of(simpler, richer, extension));
                }
            }
        }

        return tests;
    }
}
