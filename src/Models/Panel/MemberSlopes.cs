namespace RegimeMonitor.Models.Panel;

/// <summary>
/// The log-likelihood's derivatives in the members' parameters, as far as they act through one regime. They follow by
/// the chain rule from its derivatives in each row's <see cref="RowSums"/>.
/// </summary>
internal sealed class MemberSlopes(PanelModel model, PanelRegime regime)
{
    private readonly double[] inLogSigma = new double[model.SeriesCount];

    public double[] InIntercept { get; } = new double[model.SeriesCount];

    public double[] InLoading { get; } = new double[model.SeriesCount];

    public double[][] InBeta { get; } = Arrays.Of(model.SeriesCount, _ => new double[model.FactorCount]);

    public double[] InSigma() => Arrays.Of(inLogSigma.Length, member => inLogSigma[member] / model.Sigma[member]);

    /// <summary>
    /// Adds one row, given the derivatives in its three sums. A member with error ε and loading π puts −ε²/2σ² − ln σ
    /// into the first of them, πε/σ² into the second, and π²/σ² into the third.
    /// </summary>
    public void AddRow(in Observation row, double inIndependent, double inAlong, double inStrength)
    {
        for (var member = 0; member < InIntercept.Length; member++)
        {
            var error = regime.ErrorOf(member, row);
            if (double.IsNaN(error))
            {
                continue;
            }

            var precision = model.Precision[member];
            var loading = regime.Loading[member];
            InLoading[member] += precision * (inAlong * error + 2 * inStrength * loading);

            var throughCommonShock = 2 * loading * (inAlong * error + inStrength * loading);
            inLogSigma[member] += precision * (inIndependent * error * error - throughCommonShock) - inIndependent;

            var inMean = precision * (inIndependent * error - inAlong * loading);
            InIntercept[member] += inMean;
            for (var factor = 0; factor < InBeta[member].Length; factor++)
            {
                InBeta[member][factor] += inMean * row.Factors[factor];
            }
        }
    }
}
