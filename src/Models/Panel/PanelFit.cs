using MathNet.Numerics.LinearAlgebra;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Panel;

/// <summary>Maximum likelihood for the panel: where the searches start.</summary>
internal static class PanelFit
{
    private const int MostFinalists = 4;
    private const int StartsPerFinalist = 4;

    private const double TypicalRho = 0.4;

    // A start's common shock explains this share of the variance of the residuals' first principal component.
    private const double CommonShare = 0.9;

    // The calm regime's loadings are this part of those of that shock.
    private const double CalmStrength = 0.7;

    // These two are in units of a member's spread.
    private const double LargestResidual = 5;
    private const double LeastOwnVariance = 0.05;

    private static readonly Design[] Designs =
    [
        new(Alpha: 0.99, Threshold: 0.7, LoadingRatio: 3),
        new(Alpha: 0.8, Threshold: 1, LoadingRatio: 3),
        new(Alpha: 0.999, Threshold: 0, LoadingRatio: 1.5),
        new(Alpha: 0.95, Threshold: 0, LoadingRatio: 5),
        new(Alpha: 0.95, Threshold: 1.5, LoadingRatio: 4),
        new(Alpha: 0.5, Threshold: 0.5, LoadingRatio: 2),
    ];

    public static ModelFit Run(Sample sample, FitOptions options, PanelModel? previous)
    {
        var likelihood = new PanelLikelihood(sample, options);
        return FitReport.Of(likelihood, Search(likelihood, previous));
    }

    private static Maximum Search(PanelLikelihood likelihood, PanelModel? previous)
    {
        var count = RegimeStart.Affordable(likelihood.Sample.Count * likelihood.Sample.SeriesCount);
        var starts = Starts.Choose(previous, likelihood.Options, () => OwnStarts(likelihood, count));
        var finalists = Math.Min(MostFinalists, count / StartsPerFinalist);
        var best = likelihood.Search.From(starts.Select(likelihood.ToPoint), finalists);

        var normalised = likelihood.ToModel(best.Point).Normalised();
        return best with { Point = likelihood.ToPoint(normalised) };
    }

    private static IEnumerable<PanelModel> OwnStarts(PanelLikelihood likelihood, int count) =>
        likelihood.Options switch
        {
            { Regimes: 1 } => TypicalStarts(likelihood).Take(1),
            { Endogeneity: Endogeneity.None } => TypicalStarts(likelihood).Take(count / 2),
            _ => EndogenousStarts(likelihood),
        };

    /// <summary>
    /// The best exogenous fit cannot tell the sign of one regime's loadings against the other's. So both signs are
    /// tried, each with a ρ of either sign.
    /// </summary>
    private static PanelModel[] EndogenousStarts(PanelLikelihood likelihood)
    {
        var exogenousOptions = likelihood.Options with { Endogeneity = Endogeneity.None };
        var exogenous = new PanelLikelihood(likelihood.Sample, exogenousOptions);
        var best = exogenous.ToModel(Search(exogenous, previous: null).Point);

        PanelModel Variant(int calmSign, double rho)
        {
            var calm = best.Regimes[0] with { Loading = best.Regimes[0].Loading.Times(calmSign) };
            return new PanelModel([calm, best.Regimes[1]], best.Sigma, best.Factor, rho, best.Factors);
        }

        return [Variant(1, -TypicalRho), Variant(1, TypicalRho), Variant(-1, -TypicalRho), Variant(-1, TypicalRho)];
    }

    /// <summary>Least squares, with the residuals' first principal component as the common shock.</summary>
    private static IEnumerable<PanelModel> TypicalStarts(PanelLikelihood likelihood)
    {
        var lines = likelihood.Lines;
        var covariance = Covariances.SecondMoments(lines.Map(StandardResiduals));
        var common = CommonLoadings(covariance);

        double Sigma(int member)
        {
            var ownVariance = covariance[member][member] - common[member] * common[member];
            return lines[member].Spread * Math.Sqrt(Math.Max(LeastOwnVariance, ownVariance));
        }

        PanelRegime Regime(double strength)
        {
            var loading = Arrays.Of(lines.Length, member => strength * lines[member].Spread * common[member]);
            return new PanelRegime(lines.Map(line => line.Intercept), lines.Map(line => line.Slopes), loading);
        }

        var sigma = Arrays.Of(lines.Length, Sigma);
        foreach (var design in Designs)
        {
            PanelRegime[] regimes = [Regime(CalmStrength), Regime(CalmStrength * design.LoadingRatio)];
            yield return new PanelModel(
                regimes,
                sigma,
                FactorOf(design, likelihood),
                rho: 0,
                likelihood.Sample.Factors
            );
        }
    }

    /// <summary>The residuals in units of their spread. Outliers are cut back, and a missing one counts as 0.</summary>
    private static double[] StandardResiduals(Regression line) =>
        line.Residuals.Map(residual =>
            double.IsNaN(residual) ? 0 : Math.Clamp(residual / line.Spread, -LargestResidual, LargestResidual)
        );

    private static Vector<double> CommonLoadings(double[][] covariance)
    {
        var eigen = CreateMatrix.DenseOfRowArrays(covariance).Evd(Symmetricity.Symmetric);

        // The eigenvalues are in rising order.
        var largest = covariance.Length - 1;
        return eigen.EigenVectors.Column(largest) * Math.Sqrt(CommonShare * eigen.EigenValues[largest].Real);
    }

    /// <summary>A factor with a unit root has no stationary spread, so its threshold grows with the sample.</summary>
    private static Factor FactorOf(Design design, PanelLikelihood likelihood) =>
        likelihood.Options.UnitRoot
            ? new Factor(alpha: 1, tau: design.Threshold * Math.Sqrt(likelihood.Sample.Count) / 2)
            : Factor.Standardised(design.Alpha, design.Threshold);

    /// <summary>What sets one typical start apart from the others.</summary>
    /// <param name="Alpha">The latent factor's persistence.</param>
    /// <param name="Threshold">τ, in standard deviations of that factor.</param>
    /// <param name="LoadingRatio">How much stronger the common shock is in the volatile regime.</param>
    private sealed record Design(double Alpha, double Threshold, double LoadingRatio);
}
