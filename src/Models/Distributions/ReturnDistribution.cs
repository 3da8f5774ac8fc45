namespace RegimeMonitor.Models.Distributions;

/// <summary>The return within one regime: mean + scale · error.</summary>
internal sealed class ReturnDistribution(double mean, double scale, ErrorDistribution errors)
{
    private readonly double logScale = Math.Log(scale);

    public double Mean => mean;

    public double Scale => scale;

    public ErrorDistribution Errors => errors;

    public double Variance => scale * scale * errors.Variance;

    public double ErrorOf(double value) => (value - mean) / scale;

    public double LogDensity(double value) => errors.LogDensity(ErrorOf(value)) - logScale;

    public double Cdf(double value) => errors.Cdf(ErrorOf(value));

    public double Quantile(double probability) => mean + scale * errors.Quantile(probability);

    /// <summary>E[limit − y; y &lt; limit], which is never negative.</summary>
    public double ExpectedExcessLoss(double limit)
    {
        var error = ErrorOf(limit);
        return scale * Math.Max(0, error * errors.Cdf(error) - errors.PartialMean(error));
    }
}
