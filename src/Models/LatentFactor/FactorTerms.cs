namespace RegimeMonitor.Models.LatentFactor;

/// <summary>
/// The factor's probabilities as functions of a search's point. <see cref="FactorTransition"/> gives their values, and
/// their slopes in the closed form's a, b and r. This class ties those three to α, τ and the shock.
/// </summary>
internal sealed class FactorTerms(Real alpha, Real tau, bool hasUnitRoot)
{
    // Below this Φ₂ has too few correct digits for its logarithm to be used.
    private const double Floor = 1e-14;

    // Setting up a transition is costly, so the latest one from each regime is kept.
    private readonly Geometry?[] latest = new Geometry?[2];

    public Real Alpha => alpha;

    public Real Tau => tau;

    /// <summary>The factor at the search's point, in plain numbers.</summary>
    public Factor Factor { get; } = new(alpha.Value, tau.Value);

    /// <summary>Gives the chance of a regime at the first return. It is never quite zero.</summary>
    public Real Start(int regime) => Real.NormalCdf(Factor.SideOf(regime) * tau / DeviationAt(1)) + Floor * Floor;

    /// <summary>Gives the chance of leaving a regime after the return at <paramref name="step"/>.</summary>
    public Real Leave(int step, int from, Real shockMean, Real shockVariance)
    {
        var geometry = latest[from];
        if (geometry is null || !Applies(geometry, step, shockVariance))
        {
            geometry = GeometryAt(step, from, shockVariance);
            latest[from] = geometry;
        }

        var slopes = geometry.Transition.SlopesGiven(shockMean.Value);
        var chance = Math.Clamp(slopes.Probability + Floor, Floor, 1 - Floor);
        if (geometry.Transition.IsRemote)
        {
            // The slopes are those of an approximation, so the chance is treated as a constant.
            return chance;
        }

        var leave = Real.Of(chance, geometry.A, slopes.InA, geometry.R, slopes.InR);
        var b = (tau - shockMean) / geometry.Spread;
        return leave.DependingOn(b, slopes.InB);
    }

    /// <summary>Whether an earlier geometry still holds. Only with a unit root does it depend on the step.</summary>
    private bool Applies(Geometry geometry, int step, Real shockVariance)
    {
        var known = geometry.ShockVariance;
        var hasSameShock = known.Index == shockVariance.Index && known.Value == shockVariance.Value;
        return hasSameShock && (geometry.Step == step || !hasUnitRoot);
    }

    private Geometry GeometryAt(int step, int from, Real shockVariance)
    {
        var variance = VarianceAt(step);
        var deviation = DeviationAt(step);
        var spread = Real.Sqrt(alpha * alpha * variance + shockVariance);
        var a = tau / deviation;
        var r = alpha * deviation / spread;
        return new Geometry(step, shockVariance, Factor.TransitionAt(step, from, shockVariance.Value), a, spread, r);
    }

    private Real VarianceAt(int step) => hasUnitRoot ? step : 1 / Real.OneLessSquare(alpha);

    private Real DeviationAt(int step) => Real.Sqrt(VarianceAt(step));

    /// <summary>The part of the closed form that does not depend on the shock's mean: a, S and r.</summary>
    private sealed record Geometry(
        int Step,
        Real ShockVariance,
        FactorTransition Transition,
        Real A,
        Real Spread,
        Real R
    );
}
