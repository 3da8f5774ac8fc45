using RegimeMonitor.Models.Feedback;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.NState;

/// <summary>Lays the n-state parameters out for a search, under a spec.</summary>
internal sealed class NStateLikelihood : Likelihood
{
    // Nearer to 1 the likelihood of a short sample has spikes, and the integrals need many more nodes.
    private const double RhoLimit = 0.99;

    private readonly Ties ties;
    private readonly int[] regressors;
    private readonly PeriodSlots[] periods;

    public NStateLikelihood(Sample sample, FitOptions options)
        : base(sample, options)
    {
        var (spec, times) = (options.Spec, sample.Observations.Map(observation => observation.Time));
        regressors =
        [
            .. (options.Basket?.Factors ?? [])
                .Index()
                .Where(factor => !spec.Covariates.Contains(factor.Item))
                .Select(factor => factor.Index),
        ];
        (ties, Line) = (new Ties(spec), sample.Regress(0, options.Lags, regressors));
        var breaksMean = spec.Breaks.Any(change =>
            change.In.Any(name => name.StartsWith("mean", StringComparison.Ordinal))
        );
        HasSampleMean = options.Mean == Mean.Sample && Line.Slopes is [] && !breaksMean;
        RefuseTraps(spec, options.Regimes);

        // A break outside the sample, as in a window that has moved past it, has only one side to estimate.
        Breaks =
        [
            .. Enumerable
                .Range(1, spec.Breaks.Length)
                .Where(index => spec.Breaks[index - 1].From > times[0] && spec.Breaks[index - 1].From <= times[^1]),
        ];
        periods = [.. Breaks.Prepend(spec.Breaks.Count(change => change.From <= times[0])).Select(SlotsOf)];
        ties.RefuseUnknownNames();
    }

    public override bool HasSampleMean { get; }

    /// <summary>The returns on their lags and the factors.</summary>
    public Regression Line { get; }

    /// <summary>For each of the spec's breaks that lies within the sample, how many have passed once it has.</summary>
    public int[] Breaks { get; }

    public IEnumerable<DateTime> BreaksOutsideSample =>
        Options.Spec.Breaks.Where((_, index) => !Breaks.Contains(index + 1)).Select(change => change.From);

    public bool HasFeedback => Options.Family == FeedbackFamily.Name;

    public double[] RegressionBeta =>
        Arrays.Of(Sample.Factors.Mean.Length, f =>
            regressors.IndexOf(f) is >= 0 and var index ? Line.Slopes[Options.Lags + index] : 0
        );

    public override NStateModel ToModel(double[] point) =>
        new(Read(point.Constants()), Options.Spec.HighRegime, Sample.Factors);

    public double[] ToPoint(Period[] from)
    {
        var point = new double[Space.Axes.Count];
        foreach (var slots in periods)
        {
            var period = from[Period.IndexAt(from, slots.From)];
            slots.Scale.Write(point, period.Scale.Values());
            slots.Ar.Write(point, period.Ar.Values());
            slots.Beta.Write(point, period.Beta.Values());
            slots.Mean.Write(point, period.Mean.Values());
            slots.Theta?.Write(point, period.Feedback!.Premium.Value, period.Feedback.Surprise.Value);
            slots.Delta.Write(point, period.Hurdles.Delta.Values());
            slots.Gamma.Write(point, period.Hurdles.Gamma.Values());
            slots.Rho.Write(point, period.Hurdles.Rho.Values());
        }

        return point;
    }

    protected override Real At(Real[] point) =>
        new NStateRecursion(Read(point), Sample.Factors.Mean).LogLikelihood(Sample.Observations);

    /// <summary>A regime that cannot be reached, or cannot be left, has no stationary chance to start from.</summary>
    private static void RefuseTraps(ModelSpec spec, int regimes)
    {
        foreach (var start in Enumerable.Range(0, regimes))
        {
            var reached = new HashSet<int> { start };
            for (var step = 1; step < regimes; step++)
            {
                reached.UnionWith([
                    .. Enumerable
                        .Range(0, regimes)
                        .Where(to => reached.Any(from => !spec.Forbidden.Contains((from, to)))),
                ]);
            }

            var missed = Enumerable.Range(0, regimes).FirstOrDefault(regime => !reached.Contains(regime), -1);
            ModelException.Unless(
                missed < 0,
                $"the spec's forbidden transitions leave no way from regime {start} to regime {missed}"
            );
        }
    }

    private Period[] Read(Real[] point) =>
        periods.Map(slots => new Period(
            slots.From,
            slots.Changes,
            slots.Mean.Read(point),
            slots.Ar.Read(point),
            slots.Beta.Read(point),
            slots.Scale.Read(point),
            new Hurdles(slots.Gamma.Read(point), slots.Delta.Read(point), slots.Rho.Read(point)),
            slots.Theta?.Read(point) is [var premium, var surprise] ? new VolatilityFeedback(premium, surprise) : null
        ));

    private PeriodSlots SlotsOf(int passed, int index)
    {
        var (spec, regimes, factors, unit) = (Options.Spec, Options.Regimes, Sample.Factors.Mean.Length, Line.Spread);
        Slot[][] Table(
            string name,
            int rows,
            int columns,
            Func<int, int, Func<Slot>?> make,
            Func<int, int, double>? otherwise = null
        ) =>
            Arrays.Of(rows, columns, (row, column) =>
                make(row, column) is { } free
                    ? ties.Of(name, row, $"[{column}]", passed, free)
                    : Slot.Fixed(otherwise?.Invoke(row, column) ?? 0)
            );
        Slot[] Ordered(string name, bool isOrdered, Func<Slot> free, Func<Slot, Slot> above, bool isShared = false)
        {
            var slots = new Slot[regimes];
            for (var regime = 0; regime < regimes; regime++)
            {
                slots[regime] = ties.Of(
                    name,
                    regime,
                    "",
                    passed,
                    regime > 0 && isOrdered ? () => above(slots[regime - 1]) : free,
                    isShared
                );
            }

            return slots;
        }

        // The hurdles come in an order, so regimes cannot be sorted after a fit. The search keeps them sorted.
        var scale = Ordered("scale", !spec.FixesOrder, () => Space.Scale(unit), Space.ScaleAbove);
        var ar = Table("ar", regimes, Options.Lags, (_, lag) => () => Space.Location(Line.Slopes[lag], 1, 3, 1));
        var beta = Table("beta", regimes, factors, (_, f) =>
            regressors.Contains(f) ? () => Space.Location(RegressionBeta[f], unit / Sample.FactorDeviation(f)) : null
        );
        var mean =
            HasSampleMean || Options.Mean == Mean.Zero
                ? Arrays.Of(regimes, _ => Slot.Fixed(Line.Intercept))
                : Ordered(
                    "mean",
                    !spec.FixesOrder && spec.Shares("scale"),
                    () => Space.Location(Line.Intercept, unit),
                    lower => Space.LocationAbove(lower, unit),
                    Options.Mean == Mean.Sample
                );
        var theta = HasFeedback
            ? Arrays.Of(2, k =>
                k >= regimes
                    ? Slot.Fixed(0)
                    : ties.Of("theta", k, "", passed, () => Space.Location(0, 1 / unit, 30, 1 + 4 * k))
            )
            : null;
        var delta = Table("delta", regimes - 1, factors, (_, f) =>
            regressors.Contains(f) ? null : () => Space.Location(0, 1 / Sample.FactorDeviation(f), 10, 5)
        );

        // A hurdle never passes if no regime beyond it is allowed, and always passes if only such regimes are.
        bool IsAllowed(int from, int to) => !spec.Forbidden.Contains((from, to));
        bool CanPass(int from, int hurdle) =>
            Enumerable.Range(hurdle + 1, regimes - hurdle - 1).Any(to => IsAllowed(from, to));
        var gamma = Table(
            "gamma",
            regimes,
            regimes - 1,
            (from, hurdle) =>
                CanPass(from, hurdle) && IsAllowed(from, hurdle)
                    ? () => Space.Location(0, 1, regressors.Length < factors ? 30 : 5, 6)
                    : null,
            (from, hurdle) => CanPass(from, hurdle) ? double.PositiveInfinity : double.NegativeInfinity
        );

        // The exogenous fit of a spec that breaks ρ is still that spec's null hypothesis.
        var rho = Arrays.Of(regimes - 1, hurdle =>
            ties.Of("rho", hurdle, "", passed, () =>
                Options.Endogeneity == Endogeneity.None ? Slot.Fixed(0) : Space.Correlation(-RhoLimit, RhoLimit, 6)
            )
        );
        var (from, changes) = index == 0 ? (DateTime.MinValue, []) : spec.Breaks[passed - 1];
        return new(from, changes.Map(name => name.Split('[')[0]), mean, ar, beta, scale, gamma, delta, rho, theta);
    }

    private sealed record PeriodSlots(
        DateTime From,
        string[] Changes,
        Slot[] Mean,
        Slot[][] Ar,
        Slot[][] Beta,
        Slot[] Scale,
        Slot[][] Gamma,
        Slot[][] Delta,
        Slot[] Rho,
        Slot[]? Theta
    );
}
