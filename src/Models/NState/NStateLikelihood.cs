using RegimeMonitor.Models.Feedback;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.NState;

/// <summary>The likelihood of the n-state and feedback models, with a period for each break in the sample.</summary>
internal sealed class NStateLikelihood : Likelihood
{
    // The indices of the factors that move the mean. The other factors are covariates, which move the hurdles.
    private readonly int[] regressors;
    private readonly PeriodSlots[] periods;

    public NStateLikelihood(Sample sample, FitOptions options)
        : base(sample, options)
    {
        regressors = RegressorsOf(options);
        Line = sample.Regress(series: 0, options.Lags, regressors);
        Moves = new AllowedMoves(options.Spec, options.Regimes);
        Moves.RefuseTraps();
        periods = LayOutPeriods();
    }

    public override bool HasSampleMean => Options.Mean == Mean.Sample && Line.Slopes.Length == 0 && !MeanHasBreak;

    public bool HasFeedback => Options.Family == FeedbackFamily.Name;

    public AllowedMoves Moves { get; }

    /// <summary>The least-squares fit of the returns on their lags and on the factors that move the mean.</summary>
    public Regression Line { get; }

    /// <summary>Each factor's slope in <see cref="Line"/>, which is 0 for a covariate.</summary>
    public double[] RegressionBeta =>
        Arrays.Of(Sample.Factors.Mean.Length, factor =>
            IsCovariate(factor) ? 0 : Line.Slopes[Options.Lags + regressors.IndexOf(factor)]
        );

    /// <summary>The dates of the spec's breaks that are left out, as when a window has moved past them.</summary>
    public IEnumerable<DateTime> BreaksOutsideSample =>
        Options.Spec.Breaks.Select(change => change.From).Where(date => !SplitsSample(date));

    private bool MeanHasBreak =>
        Options.Spec.Breaks.Any(change => change.In.Any(name => name.StartsWith("mean", StringComparison.Ordinal)));

    private DateTime FirstTime => Sample.Observations[0].Time;

    private DateTime LastTime => Sample.Observations[^1].Time;

    public bool IsCovariate(int factor) => !regressors.Contains(factor);

    public override NStateModel ToModel(double[] point) =>
        new(PeriodsAt(point.Constants()), Options.Spec.HighRegime, Sample.Factors);

    /// <summary>
    /// The point for a model's periods. Its breaks need not be those of this fit: each period here takes the values
    /// that the model has at that period's start.
    /// </summary>
    public double[] ToPoint(Period[] from)
    {
        var point = new double[Space.Axes.Count];
        foreach (var slots in periods)
        {
            slots.Write(point, from[Period.IndexAt(from, slots.From)]);
        }

        return point;
    }

    protected override Real At(Real[] point)
    {
        var recursion = new NStateRecursion(PeriodsAt(point), Sample.Factors.Mean);
        return recursion.LogLikelihood(Sample.Observations);
    }

    private static int[] RegressorsOf(FitOptions options)
    {
        var names = options.Basket?.Factors ?? [];
        return [.. Enumerable.Range(0, names.Count).Where(factor => !options.Spec.Covariates.Contains(names[factor]))];
    }

    /// <summary>The member that a spec's name belongs to, such as <c>mean</c> for <c>mean[2]</c>.</summary>
    private static string MemberOf(string name) => name.Split('[')[0];

    private Period[] PeriodsAt(Real[] point) => periods.Map(slots => slots.Read(point));

    private PeriodSlots[] LayOutPeriods()
    {
        var ties = new Ties(Options.Spec);
        var breaks = Options.Spec.Breaks;

        var firstLayout = new PeriodLayout(this, ties, breaksPassed: breaks.Count(change => change.From <= FirstTime));
        List<PeriodSlots> slots = [firstLayout.Slots(DateTime.MinValue, changes: [])];
        foreach (var (index, change) in breaks.Index())
        {
            if (SplitsSample(change.From))
            {
                var layout = new PeriodLayout(this, ties, breaksPassed: index + 1);
                slots.Add(layout.Slots(change.From, change.In.Map(MemberOf)));
            }
        }

        ties.RefuseUnknownNames();
        return [.. slots];
    }

    /// <summary>A break can be estimated only if there are returns on both sides of it.</summary>
    private bool SplitsSample(DateTime date) => date > FirstTime && date <= LastTime;
}
