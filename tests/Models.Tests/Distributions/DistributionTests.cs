using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Tests;

public class DistributionTests
{
    [Fact]
    public void Bivariate_quadrants_equal_quadrature()
    {
        var cases = Gen.Select(Gen.Double[-4, 4], Gen.Double[-4, 4], Gen.Double[-4, 4].Select(Math.Tanh));
        cases.ForAll(300, sample =>
        {
            var (a, b, r) = sample;
            var residual = Math.Sqrt(1 - r * r);

            // The density of X = x, times the chance that Y then lies on one side of b.
            double ThenBelow(double x) => Normal.PDF(0, 1, x) * Normal.CDF(0, 1, (b - r * x) / residual);
            double ThenAbove(double x) => Normal.PDF(0, 1, x) * Normal.CDF(0, 1, (r * x - b) / residual);

            var (below, above) = new BivariateNormal(r, residual).Split(a, b);

            Assert.Equal(IntegrateUpTo(a, ThenBelow), below, 1e-13);
            Assert.Equal(IntegrateUpTo(a, ThenAbove), above, 1e-13);
        });
    }

    [Fact]
    public void The_normal_score_of_a_t_error_has_its_rank() =>
        Gen.Select(Gen.Double[2.05, 200], Gen.Double[0.01, 30])
            .ForAll(300, sample =>
            {
                var (nu, size) = sample;
                var errors = new StudentErrors(nu);

                Assert.Equal(1, Normal.CDF(0, 1, errors.NormalScore(-size)) / StudentT.CDF(0, 1, nu, -size), 1e-8);
                Assert.Equal(-errors.NormalScore(-size), errors.NormalScore(size));
            });

    [Fact]
    public void The_skewed_ts_closed_forms_equal_integrals_of_its_definition()
    {
        var cases = Gen.Select(Gen.Double[6, 40], Gen.Double[0.5, 2], Gen.Double[-5, 5]);
        cases.ForAll(60, sample =>
        {
            var (nu, skew, limit) = sample;
            var definition = new TwoPieceT(nu, skew);
            var chanceBelow = definition.MomentBelow(limit, power: 0);

            var errors = new SkewStudentErrors(nu, skew);

            Assert.Equal(definition.Density(limit), errors.Density(limit), 1e-12);
            Assert.Equal(chanceBelow, errors.Cdf(limit), 1e-10);
            Assert.Equal(chanceBelow, Normal.CDF(0, 1, errors.NormalScore(limit)), 1e-10);
            Assert.Equal(definition.MomentBelow(limit, power: 1), errors.PartialMean(limit), 1e-10);
            Assert.All([1, 2, 3, 4], order => Assert.Equal(definition.Moment(order), errors.Moment(order), 1e-7));
        });
    }

    [Fact]
    public void The_normal_score_keeps_rising_where_the_tail_probability_underflows()
    {
        var errors = new StudentErrors(200);
        var scores = Enumerable.Range(0, 2000).Select(i => errors.NormalScore(200 * Math.Pow(1.002, i))).ToList();

        Assert.All(scores.Zip(scores.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0.005, 0.02));
    }

    /// <summary>Integrates over the 14 units below a limit, in pieces short enough for a steep integrand.</summary>
    private static double IntegrateUpTo(double limit, Func<double, double> function)
    {
        double Edge(int piece) => limit - 0.07 * piece;

        return Enumerable.Range(0, 200).Sum(k => Integrate.GaussLegendre(function, Edge(k + 1), Edge(k), order: 16));
    }

    /// <summary>The skewed t as docs/mathematics.md defines it, with its moments by quadrature.</summary>
    private sealed class TwoPieceT(double nu, double skew)
    {
        private const double FarOut = 1e7;

        private double Shift => 2 * nu / (nu - 1) * StudentT.PDF(0, 1, nu, 0) * (skew - 1 / skew);

        public double Density(double error)
        {
            var z = error + Shift;
            return 2 / (skew + 1 / skew) * StudentT.PDF(0, 1, nu, z < 0 ? z * skew : z / skew);
        }

        public double Moment(int power) => MomentBelow(FarOut, power);

        /// <summary>The density has a kink where its two pieces meet, so each is integrated on its own.</summary>
        public double MomentBelow(double limit, int power)
        {
            var kink = Math.Min(limit, -Shift);
            return MomentBetween(-FarOut, kink, power) + MomentBetween(kink, limit, power);
        }

        private double MomentBetween(double from, double to, int power)
        {
            double Integrand(double x) => Math.Pow(Math.Sinh(x), power) * Density(Math.Sinh(x)) * Math.Cosh(x);

            return Integrate.GaussLegendre(Integrand, Math.Asinh(from), Math.Asinh(to), order: 256);
        }
    }
}
