using MathNet.Numerics;

namespace RegimeMonitor.Models.Panel;

/// <summary>The panel's parameters that belong to one regime.</summary>
/// <param name="Intercept">Each member's mean return, apart from the factors.</param>
/// <param name="Beta">Each member's coefficient of each factor.</param>
/// <param name="Loading">Each member's coefficient of the common shock.</param>
internal sealed record PanelRegime(double[] Intercept, double[][] Beta, double[] Loading)
{
    /// <summary>A member's return less its intercept and what the factors explain. It is NaN if missing.</summary>
    public double ErrorOf(int member, in Observation observation) =>
        observation.Members[member] - Intercept[member] - Beta[member].Dot(observation.Factors);

    /// <summary>Sums a row over its members. One that is missing is left out.</summary>
    /// <param name="observation">The row.</param>
    /// <param name="precision">1/σ² for each member.</param>
    /// <param name="logSigma">ln σ for each member.</param>
    public RowSums Sum(in Observation observation, double[] precision, double[] logSigma)
    {
        var squares = 0.0;
        var along = 0.0;
        var strength = 0.0;
        var logScale = 0.0;
        for (var member = 0; member < precision.Length; member++)
        {
            var error = ErrorOf(member, observation);
            if (double.IsNaN(error))
            {
                continue;
            }

            squares += precision[member] * error * error;
            along += precision[member] * Loading[member] * error;
            strength += precision[member] * Loading[member] * Loading[member];
            logScale += logSigma[member] + Constants.LogSqrt2Pi;
        }

        return new RowSums(Independent: -0.5 * squares - logScale, along, strength);
    }

    /// <summary>The same regime for returns and factors that are multiplied by <paramref name="factor"/>.</summary>
    public PanelRegime Rescale(double factor) => new(Intercept.Times(factor), Beta, Loading.Times(factor));
}
