namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// One series' least squares line on a constant, lags and factors. It tells a search where to start, and how large its
/// steps should be.
/// </summary>
/// <param name="Intercept">The constant.</param>
/// <param name="Slopes">The slope on every series at lag 1, then at lag 2 and so on, and then on each factor.</param>
/// <param name="Residuals">One for each observation after the lags. It is NaN where the series is missing.</param>
/// <param name="Spread">How wide the residuals are, as a <see cref="Scaling"/> measures that.</param>
internal sealed record Regression(double Intercept, double[] Slopes, double[] Residuals, double Spread);
