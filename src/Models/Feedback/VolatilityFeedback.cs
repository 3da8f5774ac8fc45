namespace RegimeMonitor.Models.Feedback;

/// <summary>
/// The mean of Turner, Startz and Nelson: investors ask a premium for the variance that they expect, and prices fall when it
/// turns out higher (Hwu, Kim and Piger, equation 23).
/// </summary>
/// <param name="Premium">θ₁.</param>
/// <param name="Surprise">θ₂.</param>
internal sealed record VolatilityFeedback(Real Premium, Real Surprise)
{
    public static Real ExpectedVariance(Real[] nextProbabilities, Real[] scale)
    {
        Real sum = 0;
        for (var regime = 0; regime < scale.Length; regime++)
        {
            sum += nextProbabilities[regime] * scale[regime] * scale[regime];
        }

        return sum;
    }

    public Real MeanAt(Real scale, Real expectedVariance) =>
        Premium * expectedVariance + Surprise * (scale * scale - expectedVariance);

    public VolatilityFeedback Rescale(double factor) => new(Premium / factor, Surprise / factor);
}
