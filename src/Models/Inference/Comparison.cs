namespace RegimeMonitor.Models.Inference;

/// <summary>One of the nested models.</summary>
/// <param name="Name">Such as <c>2 regimes, t, constant</c>.</param>
/// <param name="Fit">Its fit.</param>
/// <param name="LjungBox">By number of lags, on the standardised errors averaged under the smoothed probabilities.</param>
internal sealed record Candidate(string Name, ModelFit Fit, IReadOnlyDictionary<int, TestResult> LjungBox);

/// <summary>A model against a richer one.</summary>
/// <param name="Restricted">The null hypothesis.</param>
/// <param name="Unrestricted">The alternative.</param>
/// <param name="LikelihoodRatio">Twice the gain in log-likelihood. Against one regime it has no χ² distribution.</param>
/// <param name="Wald">For a test of ρ, where that has a standard error.</param>
internal sealed record NestedTest(
    Candidate Restricted,
    Candidate Unrestricted,
    TestResult LikelihoodRatio,
    TestResult? Wald
)
{
    /// <summary>The share of samples from the restricted fit, this one included, whose ratio is at least as large.</summary>
    public double? BootstrapPValue { get; init; }

    /// <summary>How many of the bootstrap's samples could be fitted.</summary>
    public int? BootstrapSamples { get; init; }
}

/// <summary>A family's nested models, fitted to one series and tested against each other.</summary>
/// <param name="Candidates">From the simplest.</param>
/// <param name="Tests">Each differs in one respect: the regimes, the errors or the endogeneity.</param>
internal sealed record Comparison(IReadOnlyList<Candidate> Candidates, IReadOnlyList<NestedTest> Tests)
{
    private static readonly int[] LjungBoxLags = [1, 2, 4, 12];

    /// <summary>Fits the models in parallel.</summary>
    /// <param name="observations">Oldest first.</param>
    /// <param name="options">The family, and what all its models have in common. Errors or endogeneity that are set narrow the table.</param>
    /// <exception cref="ModelException">One of the models cannot be fitted.</exception>
    public static Comparison Of(Observation[] observations, FitOptions options)
    {
        var variants = Variants(options);
        ModelException.Unless(
            variants.Count > 1,
            $"these options leave only one {options.Family} model, so there is nothing to compare"
        );
        Candidate[] candidates;
        try
        {
            candidates = [.. variants.AsParallel().AsOrdered().Select(variant => Examine(observations, variant))];
        }
        catch (AggregateException error) when (error.InnerException is ModelException cause)
        {
            throw cause;
        }

        ModelException.Unless(
            candidates[0].Fit.IsMaximum,
            $"a {options.Family} fit is no maximum of its likelihood, so likelihood ratios do not apply. A backtest can judge it"
        );

        // A variant with no parameter of its own is the same model under another name.
        candidates =
        [
            .. candidates.Where(one =>
                !candidates.Any(other =>
                    Differs(other, one) is nameof(Endogeneity) && other.Fit.FreeParameters == one.Fit.FreeParameters
                )
            ),
        ];
        return new(
            candidates,
            [
                .. candidates.SelectMany(richer =>
                    candidates
                        .Where(simpler => Differs(simpler, richer) is not null)
                        .Select(simpler => Test(simpler, richer))
                ),
            ]
        );
    }

    /// <summary>Adds bootstrap p-values. Each test draws its own samples.</summary>
    public Comparison With(Bootstrap bootstrap, Observation[] observations) =>
        this with
        {
            Tests =
            [
                .. Tests.Select(test =>
                {
                    var ratios = bootstrap.Run(test.Restricted.Fit, observations, sample =>
                    {
                        var restricted = ModelFamilies.Fit(
                            sample,
                            test.Restricted.Fit.Options with
                            {
                                Diagnose = false,
                            }
                        );
                        return 2
                            * (
                                ModelFamilies
                                    .Fit(sample, test.Unrestricted.Fit.Options with { Diagnose = false })
                                    .LogLikelihood - restricted.LogLikelihood
                            );
                    });
                    return test with
                    {
                        BootstrapPValue =
                            (1.0 + ratios.Count(ratio => Math.Max(0, ratio) >= test.LikelihoodRatio.Statistic))
                            / (1 + ratios.Count),
                        BootstrapSamples = ratios.Count,
                    };
                }),
            ],
        };

    private static List<FitOptions> Variants(FitOptions options)
    {
        var (offered, complete) = (ModelFamilies.Named(options.Family).Abilities, options.Complete());
        Errors[] errors = options.Errors is { } given
            ? [given]
            : [.. offered.Errors.Where(kind => kind != Errors.SkewT || offered.Errors[0] == kind).Order()];
        var endogeneities = offered.Endogeneity.Where(kind => !(kind > options.Endogeneity)).Order();

        // A spec's restrictions are those of several regimes, but its breaks and covariates would leave the single one no longer nested.
        var single =
            offered.Regimes.Min == 1
            && options.Regimes > 1
            && options.Spec.Covariates is []
            && options.Spec.Breaks is [];
        return
        [
            .. errors.SelectMany(kind =>
                (FitOptions[])
                    [
                        .. single
                            ?
                            [
                                complete with
                                {
                                    Errors = kind,
                                    Regimes = 1,
                                    Endogeneity = Endogeneity.None,
                                    Spec = ModelSpec.None,
                                },
                            ]
                            : Array.Empty<FitOptions>(),
                        .. endogeneities.Select(endogeneity =>
                            complete with
                            {
                                Errors = kind,
                                Endogeneity = endogeneity,
                            }
                        ),
                    ]
            ),
        ];
    }

    private static Candidate Examine(Observation[] observations, FitOptions options)
    {
        var fit = ParameterSet.Fit(observations, options);
        double[] residuals =
        [
            .. fit.Parameters.Smooth(observations).OfType<Hindsight>().Select(hindsight => hindsight.Residual),
        ];
        var errors = Abilities.Text(options.Errors!.Value);
        var name =
            options.Regimes == 1
                ? $"1 regime, {errors}"
                : $"{options.Regimes} regimes, {errors}, {Abilities.Text(options.Endogeneity!.Value)}";
        return new(name, fit, LjungBoxLags.ToDictionary(lags => lags, lags => FitTests.LjungBox(residuals, lags)));
    }

    /// <summary>The one respect in which the second model is a step richer than the first, if there is one.</summary>
    private static string? Differs(Candidate simpler, Candidate richer) =>
        (simpler.Fit.Options, richer.Fit.Options) is var (a, b)
            ? (
                b.Regimes > a.Regimes ? 1 : b.Regimes - a.Regimes,
                b.Errors - a.Errors,
                b.Endogeneity - a.Endogeneity
            ) switch
            {
                (1, 0, 0) => nameof(FitOptions.Regimes),
                (0, 1, 0) when b is { Regimes: > 1, Endogeneity: Endogeneity.Constant } => nameof(Errors),
                (0, 0, 1) => nameof(Endogeneity),
                _ => null,
            }
            : null;

    private static NestedTest Test(Candidate simpler, Candidate richer)
    {
        var ratio = TestResult.ChiSquared(
            Math.Max(0, 2 * (richer.Fit.LogLikelihood - simpler.Fit.LogLikelihood)),
            Math.Max(1, richer.Fit.FreeParameters - simpler.Fit.FreeParameters)
        );
        return Differs(simpler, richer) switch
        {
            // With one regime the transitions are not identified.
            nameof(FitOptions.Regimes) => new(simpler, richer, ratio with { PValue = null }, null),
            nameof(Errors) => new(simpler, richer, ratio, null),
            _ => new(
                simpler,
                richer,
                ratio,
                richer.Fit.Options.Endogeneity == Endogeneity.Constant
                    ? FitTests.NoEndogeneity(richer.Fit)
                    : FitTests.ConstantEndogeneity(richer.Fit)
            ),
        };
    }
}
