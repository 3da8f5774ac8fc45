using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Tests;

public class DistributionTests
{
    [Fact]
    public void Bivariate_quadrants_equal_quadrature() =>
        Gen.Select(Gen.Double[-4, 4], Gen.Double[-4, 4], Gen.Double[-4, 4])
            .ForAll(300, sample =>
            {
                var (a, b, r) = (sample.Item1, sample.Item2, Math.Tanh(sample.Item3));
                var residual = Math.Sqrt(1 - r * r);
                double Quadrant(int side) =>
                    Enumerable
                        .Range(0, 200)
                        .Sum(k =>
                            Integrate.GaussLegendre(
                                x => Normal.PDF(0, 1, x) * Normal.CDF(0, 1, side * (b - r * x) / residual),
                                a - 0.07 * (k + 1),
                                a - 0.07 * k,
                                16
                            )
                        );

                var (below, above) = new BivariateNormal(r, residual).Split(a, b);

                Assert.Equal(Quadrant(1), below, 1e-13);
                Assert.Equal(Quadrant(-1), above, 1e-13);
            });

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
    public void The_skewed_ts_closed_forms_equal_integrals_of_its_definition() =>
        Gen.Select(Gen.Double[6, 40], Gen.Double[0.5, 2], Gen.Double[-5, 5])
            .ForAll(60, sample =>
            {
                var (nu, skew, limit) = sample;
                var shift = 2 * nu / (nu - 1) * StudentT.PDF(0, 1, nu, 0) * (skew - 1 / skew);
                double Density(double e) =>
                    2
                    / (skew + 1 / skew)
                    * StudentT.PDF(0, 1, nu, e + shift < 0 ? (e + shift) * skew : (e + shift) / skew);
                double Piece(int power, double from, double to) =>
                    Integrate.GaussLegendre(
                        x => Math.Pow(Math.Sinh(x), power) * Density(Math.Sinh(x)) * Math.Cosh(x),
                        Math.Asinh(from),
                        Math.Asinh(to),
                        256
                    );
                double Below(int power, double to) =>
                    Piece(power, -1e7, Math.Min(to, -shift)) + Piece(power, Math.Min(to, -shift), to);
                var errors = new SkewStudentErrors(nu, skew);

                Assert.Equal(Density(limit), errors.Density(limit), 1e-12);
                Assert.Equal(Below(0, limit), errors.Cdf(limit), 1e-10);
                Assert.Equal(Below(0, limit), Normal.CDF(0, 1, errors.NormalScore(limit)), 1e-10);
                Assert.Equal(Below(1, limit), errors.PartialMean(limit), 1e-10);
                Assert.All([1, 2, 3, 4], order => Assert.Equal(Below(order, 1e7), errors.Moment(order), 1e-7));
            });

    [Fact]
    public void The_normal_score_keeps_rising_where_the_tail_probability_underflows()
    {
        var errors = new StudentErrors(200);
        var scores = Enumerable.Range(0, 2000).Select(i => errors.NormalScore(200 * Math.Pow(1.002, i))).ToList();

        Assert.All(scores.Zip(scores.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0.005, 0.02));
    }
}
