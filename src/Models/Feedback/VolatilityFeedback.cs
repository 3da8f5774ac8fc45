namespace RegimeMonitor.Models.Feedback;

/// <summary>
/// The mean return of Turner, Startz and Nelson: θ₁·E + θ₂·(scale² − E), where E is the variance that was expected.
/// Investors ask a premium for that variance, and prices fall when it turns out higher (Hwu, Kim and Piger, equation
/// 23).
/// </summary>
/// <param name="Premium">θ₁, the return that pays for each unit of expected variance.</param>
/// <param name="Surprise">θ₂, the return that comes with each unit of variance beyond the expected.</param>
internal sealed record VolatilityFeedback(Real Premium, Real Surprise)
{
    /// <summary>θ₁ and θ₂, as the JSON lists them.</summary>
    public double[] Theta => [Premium.Value, Surprise.Value];

    /// <summary>E, from the chance and the scale of each regime at the next return.</summary>
    public static Real ExpectedVariance(Real[] nextProbabilities, Real[] scale)
    {
        Real sum = 0;
        for (var regime = 0; regime < scale.Length; regime++)
        {
            sum += nextProbabilities[regime] * scale[regime] * scale[regime];
        }

        return sum;
    }

    /// <summary>The mean return in a regime of this scale.</summary>
    public Real MeanAt(Real scale, Real expectedVariance) =>
        Premium * expectedVariance + Surprise * (scale * scale - expectedVariance);

    /// <summary>The same feedback for returns that are multiplied by <paramref name="factor"/>.</summary>
    public VolatilityFeedback Rescale(double factor) => new(Premium / factor, Surprise / factor);
}
