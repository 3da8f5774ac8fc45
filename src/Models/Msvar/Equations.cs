using MathNet.Numerics;

namespace RegimeMonitor.Models.Msvar;

/// <summary>
/// One regime in the form that is computed with: y = Intercept + Rows·recent + Root·shocks, where the shocks are
/// independent and standard normal.
/// </summary>
/// <param name="Intercept">The constant of each series.</param>
/// <param name="Rows">For each series, its coefficients in all lags, one lag after the other.</param>
/// <param name="Root">The lower triangular root of the errors' covariance.</param>
internal sealed record Equations(Real[] Intercept, Real[][] Rows, Real[][] Root)
{
    /// <summary>The log density where all the shocks are zero.</summary>
    public Real LogPeak { get; } = -Real.Sum(Root.Select((row, i) => Real.Log(row[i]) + Constants.LogSqrt2Pi));

    public int Lags => Rows[0].Length / Rows.Length;

    /// <summary>The mean of one series, after the recent values of all of them.</summary>
    public Real MeanOf(int series, double[] recent) => Intercept[series].Plus(Rows[series], recent);

    /// <summary>The value of one series under given shocks. It depends on those up to its own.</summary>
    public double ValueOf(int series, double[] recent, double[] shocks) =>
        MeanOf(series, recent).Plus(Root[series].AsSpan(0, series + 1), shocks).Value;

    /// <summary>How much each shock moves a portfolio of these weights.</summary>
    public double[] ExposuresOf(double[] weights) =>
        Arrays.Of(weights.Length, shock => weights.Dot(Root.Map(row => row[shock].Value)));

    /// <summary>The standard deviation of the error in the return of a portfolio of these weights.</summary>
    public double DeviationOf(double[] weights) =>
        Math.Sqrt(ExposuresOf(weights).Sum(exposure => Math.Pow(exposure, 2)));
}
