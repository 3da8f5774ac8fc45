using System.Text.Json;
using System.Text.Json.Nodes;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Tests;

/// <summary>Each family's density of one path of regimes is written out from its definition, and summed over all paths.</summary>
public class SmootherTests
{
    private const int Length = 6;

    [Fact]
    public void The_latent_smoother_with_a_lag_and_a_factor_equals_the_sum_over_all_paths() =>
        Check("latent-regression", (p, rows, path) =>
        {
            double Deviation(int t) =>
                rows[t].Return - At(p, "mean", path[t]) - At(p, "beta", path[t], 0) * rows[t].Factors[0];
            double Error(int t) => (Deviation(t) - At(p, "ar", 0) * Deviation(t - 1)) / At(p, "scale", path[t]);
            return FactorPath(p, path, t => t == 0 ? (0, 1)
                    : At(p, "rho", path[t]) is var rho ? (rho * Error(t), 1 - rho * rho)
                    : default) * Product(1, t => Normal.PDF(0, 1, Error(t)) / At(p, "scale", path[t]));
        });

    [Fact]
    public void The_latent_smoother_with_a_unit_root_equals_the_sum_over_all_paths() =>
        Check("latent-unit-root", (p, rows, path) =>
            FactorPath(p, path, t =>
                (At(p, "rho", 0) * rows[t].Return / At(p, "scale", path[t]), 1 - Math.Pow(At(p, "rho", 0), 2))
            ) * Product(0, t => Normal.PDF(0, At(p, "scale", path[t]), rows[t].Return))
        );

    [Fact]
    public void The_panels_smoother_with_a_missing_member_equals_the_sum_over_all_paths() =>
        Check(
            "panel",
            (p, rows, path) =>
            {
                (Vector<double> Errors, Vector<double> Loading, Matrix<double> Omega) Row(int t)
                {
                    int[] seen = [.. Enumerable.Range(0, 3).Where(i => !double.IsNaN(rows[t].Members[i]))];
                    Vector<double> Each(Func<int, double> value) => CreateVector.DenseOfEnumerable(seen.Select(value));
                    var loading = Each(i => At(p, "loading", path[t], i));
                    return (
                        Each(i =>
                            rows[t].Members[i]
                            - At(p, "intercept", path[t], i)
                            - At(p, "beta", path[t], i, 0) * rows[t].Factors[0]
                        ),
                        loading,
                        CreateMatrix.DenseOfDiagonalVector(Each(i => Math.Pow(At(p, "sigma", i), 2)))
                            + loading.OuterProduct(loading)
                    );
                }

                var rho = At(p, "rho");
                return FactorPath(p, path, t =>
                        Row(t) is var (errors, loading, omega)
                            ? (rho * loading * omega.Solve(errors), 1 - rho * rho * loading * omega.Solve(loading))
                            : default
                    ) * Product(0, t => NormalDensity(Row(t).Errors, Row(t).Omega));
            },
            rows => rows[2].Members[1] = double.NaN
        );

    [Fact]
    public void The_n_state_smoother_with_a_lag_and_covariates_equals_the_sum_over_all_paths() =>
        Check("n-state-covariates", (p, rows, path) =>
        {
            // The first return is only conditioned on, and its regime is stationary at the covariate's mean of zero.
            var (up, down) = (Normal.CDF(0, 1, At(p, "gamma", 0, 0)), Normal.CDF(0, 1, -At(p, "gamma", 1, 0)));
            return (path[0] == 1 ? up : down) / (up + down) * Product(1, t =>
                {
                    var error =
                        (
                            rows[t].Return
                            - At(p, "mean", path[t])
                            - At(p, "ar", path[t], 0) * rows[t - 1].Return
                            - At(p, "beta", path[t], 0) * rows[t].Factors[0]
                        ) / At(p, "scale", path[t]);
                    return Hurdle(
                            At(p, "gamma", path[t - 1], 0) + At(p, "delta", 0, 1) * rows[t - 1].Factors[1],
                            At(p, "rho", 0),
                            error,
                            path[t]
                        )
                        * Normal.PDF(0, 1, error)
                        / At(p, "scale", path[t]);
                });
        });

    [Fact]
    public void The_feedback_smoother_equals_the_sum_over_all_paths()
    {
        // The variance that is expected of a return comes from the sum over the paths up to it.
        var expected = new List<double>();
        double Passes(JsonNode p, int from) => Normal.CDF(0, 1, At(p, "gamma", from, 0));
        double Density(JsonNode p, Observation[] rows, int[] path) =>
            Enumerable
                .Range(0, 2)
                .Sum(before =>
                    (before == 1 ? Passes(p, 0) : 1 - Passes(p, 1))
                    / (Passes(p, 0) + 1 - Passes(p, 1))
                    * Enumerable
                        .Range(0, path.Length)
                        .Aggregate(1.0, (product, t) =>
                        {
                            var scale = At(p, "scale", path[t]);
                            var error =
                                (
                                    rows[t].Return
                                    - At(p, "theta", 0) * expected[t]
                                    - At(p, "theta", 1) * (scale * scale - expected[t])
                                ) / scale;
                            return product
                                * Hurdle(
                                    At(p, "gamma", t == 0 ? before : path[t - 1], 0),
                                    At(p, "rho", 0),
                                    error,
                                    path[t]
                                )
                                * Normal.PDF(0, 1, error)
                                / scale;
                        })
                );

        Check("feedback", (p, rows, path) =>
        {
            while (expected.Count < Length)
            {
                var paths = Paths(2, expected.Count).ToList();
                var high = expected is []
                    ? Passes(p, 0) / (Passes(p, 0) + 1 - Passes(p, 1))
                    : paths.Sum(one => Density(p, rows, one) * Passes(p, one[^1]))
                        / paths.Sum(one => Density(p, rows, one));
                expected.Add(double.Lerp(Math.Pow(At(p, "scale", 0), 2), Math.Pow(At(p, "scale", 1), 2), high));
            }

            return Density(p, rows, path);
        });
    }

    [Fact]
    public void The_msvar_smoother_equals_the_sum_over_all_paths() =>
        Check("msvar", (p, rows, path) => (path[0] == 0 ? 0.75 : 0.25) * Product(1, t =>
            {
                Matrix<double> MatrixOf(JsonNode? node) =>
                    CreateMatrix.DenseOfRowArrays(node.Deserialize<double[][]>());
                var errors =
                    CreateVector.Dense(rows[t].Members)
                    - CreateVector.Dense(p["intercept"]![path[t]].Deserialize<double[]>())
                    - MatrixOf(p["ar"]![path[t]]![0]) * CreateVector.Dense(rows[t - 1].Members);
                return At(p, "transition", path[t - 1], path[t])
                    * NormalDensity(errors, MatrixOf(p["covariance"]![path[t]]));
            }));

    private static void Check(
        string name,
        Func<JsonNode, Observation[], int[], double> density,
        Action<Observation[]>? change = null
    )
    {
        var (model, rows) = (Zoo.All[name].Model, Zoo.All[name].Draw(Length, seed: 8));
        change?.Invoke(rows);
        var paths = Paths(model.RegimeCount, Length)
            .Select(path => (Path: path, Density: density(model.ToJson(), rows, path)))
            .ToList();
        var total = paths.Sum(path => path.Density);

        var smoothed = new ParameterSet(model).Smooth(rows);

        Assert.Equal(Math.Log(total), model.LogLikelihood(rows), 1e-9);
        Assert.All(Enumerable.Range(model.Lags, Length - model.Lags), t =>
            Assert.Equal(
                Enumerable
                    .Range(0, model.RegimeCount)
                    .Select(regime => paths.Where(path => path.Path[t] == regime).Sum(path => path.Density) / total),
                smoothed[t]!.Probabilities,
                Near.Within(1e-9)
            )
        );
    }

    private static IEnumerable<int[]> Paths(int regimes, int length) =>
        length == 0
            ?
            [
                [],
            ]
            : Paths(regimes, length - 1)
                .SelectMany(path => Enumerable.Range(0, regimes).Select(int[] (regime) => [.. path, regime]));

    private static double At(JsonNode parameters, string name, params int[] indices) =>
        (double)indices.Aggregate(parameters[name]!, (node, index) => node[index]!);

    private static double Product(int from, Func<int, double> term) =>
        Enumerable.Range(from, Length - from).Aggregate(1.0, (product, t) => product * term(t));

    private static double NormalDensity(Vector<double> errors, Matrix<double> covariance) =>
        Math.Exp(-0.5 * errors * covariance.Solve(errors)) / Math.Sqrt((2 * Math.PI * covariance).Determinant());

    private static double Hurdle(double level, double rho, double error, int regime) =>
        Normal.CDF(0, 1, (2 * regime - 1) * (level + rho * error) / Math.Sqrt(1 - rho * rho));

    /// <summary>The chance of a path of the factor's regimes, by the papers' integral over the factor's own side of the threshold.</summary>
    private static double FactorPath(JsonNode p, int[] path, Func<int, (double Mean, double Variance)> shockAfter)
    {
        var (alpha, tau) = (At(p, "alpha"), At(p, "tau"));
        double Over(int t, Func<double, double> function) =>
            Math.Sqrt(alpha == 1 ? t + 1 : 1 / (1 - alpha * alpha)) is var deviation
                ? Integrate.GaussLegendre(
                    w => Normal.PDF(0, deviation, w) * function(w),
                    path[t] == 0 ? -10 * deviation : tau,
                    path[t] == 0 ? tau : 10 * deviation,
                    128
                )
                : 0;
        return Over(0, _ => 1)
            * Product(1, t =>
                shockAfter(t - 1) is var (mean, variance)
                    ? Over(t - 1, w => Normal.CDF(0, Math.Sqrt(variance), (2 * path[t] - 1) * (alpha * w + mean - tau)))
                        / Over(t - 1, _ => 1)
                    : 0
            );
    }
}
