using MathNet.Numerics.LinearAlgebra;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Panel;

/// <summary>Maximum likelihood for the panel: where the searches start.</summary>
internal static class PanelFit
{
    public static ModelFit Run(Sample sample, FitOptions options, PanelModel? previous)
    {
        var likelihood = new PanelLikelihood(sample, options);
        return FitReport.Of(likelihood, Search(likelihood, previous));
    }

    private static Maximum Search(PanelLikelihood likelihood, PanelModel? previous)
    {
        var options = likelihood.Options;
        var count = RegimeStart.Affordable(likelihood.Sample.Count * likelihood.Sample.SeriesCount);
        var starts =
            previous is not null && options.FromPreviousOnly ? []
            : options.Regimes == 1 ? Typical(likelihood).Take(1)
            : options.Endogeneity == Endogeneity.None ? Typical(likelihood).Take(count / 2)
            : Endogenous(likelihood);
        var best = likelihood.Search.From(
            starts.Prepend(previous).OfType<PanelModel>().Select(likelihood.ToPoint),
            finalists: Math.Min(4, count / 4)
        );
        return best with { Point = likelihood.ToPoint(likelihood.ToModel(best.Point).Normalised()) };
    }

    /// <summary>The exogenous fit cannot tell the sign of one regime's loadings against the other's, so both are tried with either ρ.</summary>
    private static IEnumerable<PanelModel> Endogenous(PanelLikelihood likelihood)
    {
        var simpler = new PanelLikelihood(
            likelihood.Sample,
            likelihood.Options with
            {
                Endogeneity = Endogeneity.None,
            }
        );
        var best = simpler.ToModel(Search(simpler, null).Point);
        return ((int[])[1, -1]).SelectMany(sign =>
            ((double[])[-0.4, 0.4]).Select(rho => new PanelModel(
                [best.Regimes[0] with { Loading = best.Regimes[0].Loading.Times(sign) }, best.Regimes[1]],
                best.Sigma,
                best.Factor,
                rho,
                best.Factors
            ))
        );
    }

    /// <summary>Least squares, with the residuals' first principal component as the common shock.</summary>
    private static IEnumerable<PanelModel> Typical(PanelLikelihood likelihood)
    {
        var (lines, sample) = (likelihood.Lines, likelihood.Sample);
        var covariance = Covariances.SecondMoments(
            lines.Map(line =>
                line.Residuals.Map(residual => double.IsNaN(residual) ? 0 : Math.Clamp(residual / line.Spread, -5, 5))
            )
        );
        var eigen = CreateMatrix.DenseOfRowArrays(covariance).Evd(Symmetricity.Symmetric);
        var component =
            eigen.EigenVectors.Column(lines.Length - 1) * Math.Sqrt(0.9 * eigen.EigenValues[lines.Length - 1].Real);
        var sigma = Arrays.Of(lines.Length, i =>
            lines[i].Spread * Math.Sqrt(Math.Max(0.05, covariance[i][i] - component[i] * component[i]))
        );
        PanelRegime Regime(double strength) =>
            new(
                lines.Map(line => line.Intercept),
                lines.Map(line => line.Slopes),
                Arrays.Of(lines.Length, i => strength * lines[i].Spread * component[i])
            );
        (double Alpha, double Threshold, double Ratio)[] designs =
        [
            (0.99, 0.7, 3),
            (0.8, 1, 3),
            (0.999, 0, 1.5),
            (0.95, 0, 5),
            (0.95, 1.5, 4),
            (0.5, 0.5, 2),
        ];
        return designs.Select(design => new PanelModel(
            [Regime(0.7), Regime(0.7 * design.Ratio)],
            sigma,
            likelihood.Options.UnitRoot
                ? new Factor(1, design.Threshold * Math.Sqrt(sample.Count) / 2)
                : Factor.Standardised(design.Alpha, design.Threshold),
            0,
            sample.Factors
        ));
    }
}
