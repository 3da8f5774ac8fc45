namespace RegimeMonitor.Models.Msvar;

/// <summary>One regime's vector autoregression, as the JSON has it.</summary>
/// <param name="Intercept">The constant of each series.</param>
/// <param name="Ar">A matrix for each lag, with a row for each series that is explained.</param>
/// <param name="Covariance">The covariance of the errors.</param>
internal sealed record MsvarRegime(double[] Intercept, double[][][] Ar, double[][] Covariance)
{
    /// <summary>For each series, its coefficients in all lags, one lag after the other.</summary>
    public double[][] Rows => Arrays.Of(Intercept.Length, series => Ar.SelectMany(matrix => matrix[series]).ToArray());

    /// <summary>The sum of the errors' variances.</summary>
    public double TotalVariance => Covariance.Select((row, series) => row[series]).Sum();

    /// <summary>Makes a regime from its intercept, its <see cref="Rows"/> and a root of its covariance.</summary>
    public static MsvarRegime Of(double[] intercept, double[][] rows, double[][] root)
    {
        var series = intercept.Length;
        var lags = rows[0].Length / series;
        var ar = Arrays.Of(lags, series, (lag, explained) => rows[explained].AsSpan(lag * series, series).ToArray());
        var covariance = Arrays.Of(series, series, (row, column) => root[row].Dot(root[column]));
        return new MsvarRegime(intercept, ar, covariance);
    }

    /// <summary>The intercept of one series, and the standard deviation of its error.</summary>
    public (double Mean, double Scale) MeanAndScaleOf(int series) =>
        (Intercept[series], Math.Sqrt(Covariance[series][series]));

    /// <summary>The same regime for returns that are multiplied by <paramref name="factor"/>.</summary>
    public MsvarRegime Rescale(double factor) => new(Intercept.Times(factor), Ar, Covariance.Times(factor * factor));
}
