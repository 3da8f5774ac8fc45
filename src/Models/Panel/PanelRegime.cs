using MathNet.Numerics;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Panel;

/// <summary>What each member has in one regime. <paramref name="Beta"/> is by member and factor.</summary>
internal sealed record PanelRegime(double[] Intercept, double[][] Beta, double[] Loading)
{
    /// <summary>NaN for a member that is missing.</summary>
    public double ErrorOf(int member, in Observation observation) =>
        observation.Members[member] - Intercept[member] - Beta[member].Dot(observation.Factors);

    /// <param name="observation">One row.</param>
    /// <param name="precision">1/σ² for each member.</param>
    /// <param name="logSigma">ln σ for each member.</param>
    public RowSums Sum(in Observation observation, double[] precision, double[] logSigma)
    {
        double squares = 0,
            along = 0,
            strength = 0,
            logScale = 0;
        for (var i = 0; i < precision.Length; i++)
        {
            if (ErrorOf(i, observation) is var error && !double.IsNaN(error))
            {
                squares += precision[i] * error * error;
                along += precision[i] * Loading[i] * error;
                strength += precision[i] * Loading[i] * Loading[i];
                logScale += logSigma[i] + Constants.LogSqrt2Pi;
            }
        }

        return new(-0.5 * squares - logScale, along, strength);
    }
}

/// <summary>
/// With Ω = D + ππ′ and D diagonal, Sherman–Morrison reduces a row's density to three sums over the members that it has.
/// </summary>
/// <param name="Independent">The log density that the errors ε would have with no common shock.</param>
/// <param name="Along">π′D⁻¹ε.</param>
/// <param name="Strength">π′D⁻¹π.</param>
internal readonly record struct RowSums(Real Independent, Real Along, Real Strength)
{
    public EvidenceTerms Weigh(Real rho)
    {
        var commonShock = Along / (1 + Strength);
        return new(
            Independent + 0.5 * (Along * commonShock - Real.Log(1 + Strength)),
            rho * commonShock,
            Real.OneLessSquare(rho) + rho * rho / (1 + Strength)
        );
    }
}
