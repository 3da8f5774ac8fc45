namespace RegimeMonitor.Models.Moments;

/// <summary>One step of a switching autoregression, from Y in one regime to Y′ in another or in the same.</summary>
/// <param name="From">The regime that goes with Y.</param>
/// <param name="To">The regime that goes with Y′.</param>
/// <param name="Step">What happens to Y.</param>
/// <param name="ErrorMoments">
/// E[e^k; this move | From] for k = 0, 1, 2, …, so the first is the move's probability. A moment that does not exist
/// is NaN.
/// </param>
internal sealed record RegimeMove(int From, int To, LinearStep Step, double[] ErrorMoments)
{
    /// <summary>A move whose only randomness is its normal noise.</summary>
    public RegimeMove(int from, int to, LinearStep step, double probability)
        : this(from, to, step, Arrays.Of(MomentSystem.Orders + 1, k => k == 0 ? probability : 0)) { }

    /// <summary>
    /// E[the product of the shocks to these elements; this move | From], where a shock is noise + Direction·e.
    /// </summary>
    public double ShockMoment(int[] elements)
    {
        // Multiplied out, the product has one term for each choice of the factors that give the error.
        var sum = 0.0;
        foreach (var (fromError, fromNoise) in Monomials.Splits(elements))
        {
            var directions = fromError.Aggregate(1.0, (product, element) => product * Step.Direction[element]);
            sum += ErrorMoments[fromError.Length] * directions * NoiseMoment(fromNoise);
        }

        return sum;
    }

    /// <summary>
    /// E[the product of the noise in these elements]. By Isserlis' theorem it is the sum, over all ways to pair the
    /// elements, of the product of the pairs' covariances.
    /// </summary>
    private double NoiseMoment(int[] elements)
    {
        if (elements is not [var first, .. var rest])
        {
            return 1;
        }

        var sum = 0.0;
        foreach (var (i, partner) in rest.Index())
        {
            var bothHaveNoise = Math.Max(first, partner) < Step.Noise.Length;
            if (bothHaveNoise)
            {
                int[] unpaired = [.. rest[..i], .. rest[(i + 1)..]];
                sum += Step.Noise[first][partner] * NoiseMoment(unpaired);
            }
        }

        return sum;
    }
}
