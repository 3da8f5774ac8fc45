using System.Text.Json;
using System.Text.Json.Nodes;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Tests;

/// <summary>
/// The joint density of the rows and of one path of two regimes, for models of the <see cref="Zoo"/>. Each is written
/// out from its definition in docs/mathematics.md, and takes nothing from the model but its JSON.
/// </summary>
internal sealed class PathDensities(RegimeModel model, Observation[] rows)
{
    private readonly JsonObject parameters = model.ToJson();

    public static IEnumerable<int[]> AllPaths(int regimes, int length)
    {
        if (length == 0)
        {
            yield return [];
            yield break;
        }

        foreach (var shorter in AllPaths(regimes, length - 1))
        {
            for (var regime = 0; regime < regimes; regime++)
            {
                yield return [.. shorter, regime];
            }
        }
    }

    public double LatentWithLagAndFactor(int[] path)
    {
        double Deviation(int t) => rows[t].Return - At("mean", path[t]) - At("beta", path[t], 0) * rows[t].Factors[0];
        double Error(int t) => (Deviation(t) - At("ar", 0) * Deviation(t - 1)) / At("scale", path[t]);

        // The first return serves only as a lag, so it says nothing of the next shock.
        Shock ShockAfter(int t) => t == 0 ? new Shock(Mean: 0, Variance: 1) : Shock.Given(Error(t), At("rho", path[t]));

        var returns = Product(1, path.Length, t => Normal.PDF(0, 1, Error(t)) / At("scale", path[t]));
        return ChanceOfFactorPath(path, ShockAfter) * returns;
    }

    public double LatentWithUnitRoot(int[] path)
    {
        Shock ShockAfter(int t) => Shock.Given(rows[t].Return / At("scale", path[t]), At("rho", 0));

        var returns = Product(0, path.Length, t => Normal.PDF(0, At("scale", path[t]), rows[t].Return));
        return ChanceOfFactorPath(path, ShockAfter) * returns;
    }

    public double Panel(int[] path)
    {
        var rho = At("rho");
        PanelRow[] panel = [.. path.Select((regime, t) => PanelRowOf(rows[t], regime))];
        Shock ShockAfter(int t)
        {
            var (errors, loading, omega) = panel[t];
            var mean = rho * loading * omega.Solve(errors);
            var variance = 1 - rho * rho * loading * omega.Solve(loading);
            return new Shock(mean, variance);
        }

        var returns = Product(0, path.Length, t => NormalDensity(panel[t].Errors, panel[t].Omega));
        return ChanceOfFactorPath(path, ShockAfter) * returns;
    }

    public double NStateWithLagAndCovariate(int[] path)
    {
        double Step(int t)
        {
            var regime = path[t];
            var lagged = At("ar", regime, 0) * rows[t - 1].Return;
            var mean = At("mean", regime) + lagged + At("beta", regime, 0) * rows[t].Factors[0];
            var hurdle = At("gamma", path[t - 1], 0) + At("delta", 0, 1) * rows[t - 1].Factors[1];
            return DensityWithRegime(rows[t].Return - mean, regime, hurdle);
        }

        // The first return serves only as a lag, and its regime is stationary at the covariate's mean of zero.
        return StationaryChance(path[0]) * Product(1, path.Length, Step);
    }

    /// <summary>The path may be shorter than the rows, and needs the variance that was expected at each step.</summary>
    public double Feedback(int[] path, IReadOnlyList<double> variances)
    {
        double Step(int t, int previous)
        {
            var surprise = Math.Pow(At("scale", path[t]), 2) - variances[t];
            var mean = At("theta", 0) * variances[t] + At("theta", 1) * surprise;
            return DensityWithRegime(rows[t].Return - mean, path[t], hurdle: At("gamma", previous, 0));
        }

        double FirstStepFrom(int before) => StationaryChance(before) * Step(0, before);

        return (FirstStepFrom(0) + FirstStepFrom(1)) * Product(1, path.Length, t => Step(t, path[t - 1]));
    }

    /// <summary>The variance that the feedback model expects of each return, from all paths up to it.</summary>
    public List<double> ExpectedVariances()
    {
        double VarianceIf(double high) => double.Lerp(Math.Pow(At("scale", 0), 2), Math.Pow(At("scale", 1), 2), high);

        List<double> variances = [VarianceIf(StationaryChance(regime: 1))];
        for (var t = 1; t < rows.Length; t++)
        {
            var paths = AllPaths(regimes: 2, length: t).ToList();
            var total = paths.Sum(path => Feedback(path, variances));
            var thenHigh = paths.Sum(path => Feedback(path, variances) * ChanceOfHighAfter(path[^1]));
            variances.Add(VarianceIf(thenHigh / total));
        }

        return variances;
    }

    public double Msvar(int[] path)
    {
        static Matrix<double> MatrixOf(JsonNode? node) => CreateMatrix.DenseOfRowArrays(node.Deserialize<double[][]>());

        double Step(int t)
        {
            var regime = path[t];
            var intercept = CreateVector.Dense(parameters["intercept"]![regime].Deserialize<double[]>());
            var lagged = MatrixOf(parameters["ar"]![regime]![0]) * CreateVector.Dense(rows[t - 1].Members);
            var errors = CreateVector.Dense(rows[t].Members) - intercept - lagged;
            var covariance = MatrixOf(parameters["covariance"]![regime]);
            return At("transition", path[t - 1], regime) * NormalDensity(errors, covariance);
        }

        // The chain leaves its regimes with chances of 0.05 and 0.15.
        var stationary = path[0] == 0 ? 0.75 : 0.25;
        return stationary * Product(1, path.Length, Step);
    }

    private static double Product(int from, int end, Func<int, double> term) =>
        Enumerable.Range(from, end - from).Aggregate(1.0, (product, t) => product * term(t));

    private static double NormalDensity(Vector<double> errors, Matrix<double> covariance) =>
        Math.Exp(-0.5 * errors * covariance.Solve(errors)) / Math.Sqrt((2 * Math.PI * covariance).Determinant());

    /// <summary>The chance that a normal variable is positive for regime 1, or negative for regime 0.</summary>
    private static double ChanceOfSide(int regime, double mean, double variance) =>
        Normal.CDF(0, Math.Sqrt(variance), regime == 1 ? mean : -mean);

    private double At(string name, params int[] indices) =>
        (double)indices.Aggregate(parameters[name]!, (node, index) => node[index]!);

    /// <summary>The chance of a latent factor's path, by the papers' integral over its side of the threshold.</summary>
    private double ChanceOfFactorPath(int[] path, Func<int, Shock> shockAfter)
    {
        var alpha = At("alpha");
        var tau = At("tau");

        // E[function(w); w is on the path's side of the threshold at time t].
        double OverSide(int t, Func<double, double> function)
        {
            var deviation = Math.Sqrt(alpha == 1 ? t + 1 : 1 / (1 - alpha * alpha));
            var from = path[t] == 0 ? -10 * deviation : tau;
            var to = path[t] == 0 ? tau : 10 * deviation;
            return Integrate.GaussLegendre(w => Normal.PDF(0, deviation, w) * function(w), from, to, order: 128);
        }

        double Transition(int t)
        {
            var shock = shockAfter(t - 1);
            var joint = OverSide(t - 1, w => ChanceOfSide(path[t], alpha * w + shock.Mean - tau, shock.Variance));
            return joint / OverSide(t - 1, _ => 1);
        }

        return OverSide(0, _ => 1) * Product(1, path.Length, Transition);
    }

    private PanelRow PanelRowOf(Observation row, int regime)
    {
        var present = Enumerable.Range(0, row.Members.Length).Where(i => !double.IsNaN(row.Members[i]));
        Vector<double> ByMember(Func<int, double> value) => CreateVector.DenseOfEnumerable(present.Select(value));

        var means = ByMember(i => At("intercept", regime, i) + At("beta", regime, i, 0) * row.Factors[0]);
        var errors = ByMember(i => row.Members[i]) - means;
        var loading = ByMember(i => At("loading", regime, i));
        var ownVariances = CreateMatrix.DenseOfDiagonalVector(ByMember(i => Math.Pow(At("sigma", i), 2)));
        return new PanelRow(errors, loading, Omega: ownVariances + loading.OuterProduct(loading));
    }

    /// <summary>The joint density of a deviation from the mean and its regime, in a model with one hurdle.</summary>
    private double DensityWithRegime(double deviation, int regime, double hurdle)
    {
        var scale = At("scale", regime);
        var error = deviation / scale;
        var shock = Shock.Given(error, At("rho", 0));
        return ChanceOfSide(regime, hurdle + shock.Mean, shock.Variance) * Normal.PDF(0, 1, error) / scale;
    }

    private double ChanceOfHighAfter(int regime) => Normal.CDF(0, 1, At("gamma", regime, 0));

    private double StationaryChance(int regime)
    {
        var up = ChanceOfHighAfter(0);
        var down = 1 - ChanceOfHighAfter(1);
        return (regime == 1 ? up : down) / (up + down);
    }

    /// <summary>A standard normal shock, once a return that it is correlated with is known.</summary>
    private sealed record Shock(double Mean, double Variance)
    {
        public static Shock Given(double error, double rho) => new(rho * error, 1 - rho * rho);
    }

    /// <summary>The residuals ε, the loadings π and Ω = diag(σ²) + ππ′, for the members that are present.</summary>
    private sealed record PanelRow(Vector<double> Errors, Vector<double> Loading, Matrix<double> Omega);
}
