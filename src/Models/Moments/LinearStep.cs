namespace RegimeMonitor.Models.Moments;

/// <summary>How a vector Y moves to its next value: Y′ = Intercept + Slopes·Y + noise + Direction·e.</summary>
/// <param name="Intercept">The constant for each element of Y.</param>
/// <param name="Slopes">The matrix that multiplies Y, row by row.</param>
/// <param name="Noise">
/// The covariance of the noise, which is normal and independent of all else. It may cover only the first elements of
/// Y, and the others then have no noise.
/// </param>
/// <param name="Direction">How far the error e moves each element. The moments of e depend on the regimes.</param>
internal sealed record LinearStep(double[] Intercept, double[][] Slopes, double[][] Noise, double[] Direction)
{
    /// <summary>
    /// Writes an autoregression in companion form, where Y holds the latest value of every series, then the values
    /// before those, and so on. The arguments describe only the series themselves.
    /// </summary>
    public static LinearStep Companion(double[] intercept, double[][] rows, double[][] noise, double[] direction)
    {
        var series = intercept.Length;
        var size = Math.Max(series, rows[0].Length);

        double Slope(int row, int column)
        {
            if (row < series)
            {
                return rows[row].ElementAtOrDefault(column);
            }

            // The other rows move each value back by one lag.
            return column == row - series ? 1 : 0;
        }

        double[] PadWithZeros(double[] values) => Arrays.Of(size, values.ElementAtOrDefault);

        return new LinearStep(PadWithZeros(intercept), Arrays.Of(size, size, Slope), noise, PadWithZeros(direction));
    }
}
