using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.LatentFactor;

/// <summary>Where a search keeps α and τ.</summary>
internal sealed class FactorSlots
{
    private readonly Slot alpha;
    private readonly Slot tau;
    private readonly bool hasUnitRoot;

    public FactorSlots(SearchSpace space, FitOptions options, int observations)
    {
        hasUnitRoot = options is { UnitRoot: true, Regimes: > 1 };
        (alpha, tau) = (Slot.Fixed(hasUnitRoot ? 1 : 0), Slot.Fixed(0));
        if (hasUnitRoot)
        {
            tau = space.Location(0, Math.Sqrt(observations), 3.5, 10);
        }
        else if (options.Regimes > 1)
        {
            // The threshold moves in standard deviations of the factor, so that α does not change the regimes' shares.
            var persistence = alpha = space.Correlation(-0.99, 0.99999, 15);
            tau = space.Add(
                new(-3.5, 3.5, 10),
                (x, point) => x / Real.Sqrt(Real.OneLessSquare(persistence.Read(point))),
                (value, point) => value * Math.Sqrt(1 - Math.Pow(persistence.ValueAt(point), 2))
            );
        }
    }

    public FactorTerms Read(Real[] point) => new(alpha.Read(point), tau.Read(point), hasUnitRoot);

    public void Write(double[] point, Factor factor)
    {
        alpha.Write(point, factor.Alpha);
        tau.Write(point, factor.Tau);
    }
}

/// <summary>The factor's transitions as functions of a search's point.</summary>
internal sealed class FactorTerms(Real alpha, Real tau, bool hasUnitRoot)
{
    // Below this Φ₂ has too few correct digits for its logarithm to be used.
    private const double Floor = 1e-14;

    private readonly Geometry?[] latest = new Geometry?[2];

    public Real Alpha => alpha;

    public Real Tau => tau;

    public Factor Factor { get; } = new(alpha.Value, tau.Value);

    /// <summary>The chance of a regime at the first return.</summary>
    public Real Start(int regime) => Real.NormalCdf((1 - 2 * regime) * tau / Real.Sqrt(VarianceAt(1))) + Floor * Floor;

    /// <summary>The chance of leaving a regime after the return at <paramref name="step"/>.</summary>
    public Real Leave(int step, int from, Real shockMean, Real shockVariance)
    {
        if (
            latest[from] is not { } known
            || (known.Step != step && hasUnitRoot)
            || (known.ShockVariance.Index, known.ShockVariance.Value) != (shockVariance.Index, shockVariance.Value)
        )
        {
            var (variance, deviation) = (VarianceAt(step), Real.Sqrt(VarianceAt(step)));
            var spread = Real.Sqrt(alpha * alpha * variance + shockVariance);
            known = latest[from] = new(
                step,
                shockVariance,
                Factor.TransitionAt(step, from, shockVariance.Value),
                tau / deviation,
                spread,
                alpha * deviation / spread
            );
        }

        var slopes = known.Transition.SlopesGiven(shockMean.Value);
        var leave = Math.Clamp(slopes.Probability + Floor, Floor, 1 - Floor);
        return known.Transition.IsRemote
            ? leave
            : Real.Of(leave, known.A, slopes.InA, known.R, slopes.InR)
                .DependingOn((tau - shockMean) / known.Spread, slopes.InB);
    }

    private Real VarianceAt(int step) => hasUnitRoot ? step : 1 / Real.OneLessSquare(alpha);

    private sealed record Geometry(
        int Step,
        Real ShockVariance,
        FactorTransition Transition,
        Real A,
        Real Spread,
        Real R
    );
}
