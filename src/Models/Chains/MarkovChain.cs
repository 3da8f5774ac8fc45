namespace RegimeMonitor.Models.Chains;

/// <summary>Arithmetic on a chain of regimes. In a transition matrix, [from][to] is the chance of that move.</summary>
internal static class MarkovChain
{
    private const int MostSquarings = 50;
    private const double RelativeTolerance = 1e-14;

    /// <summary>
    /// The stationary distribution, found as where the chain ends up from equal chances. That gives an answer for a
    /// reducible or periodic chain too.
    /// </summary>
    public static Real[] Stationary(Real[][] transition)
    {
        var count = transition.Length;

        // Staying put half the time removes any period, and does not change where the chain ends up.
        var power = Arrays.Of(count, count, (from, to) => 0.5 * (transition[from][to] + (from == to ? 1 : 0)));

        // Each squaring doubles the number of steps.
        for (var squaring = 0; squaring < MostSquarings; squaring++)
        {
            var before = power;
            power = Square(before);
            if (AreNearlyEqual(before, power))
            {
                break;
            }
        }

        var equalChances = Arrays.Of<Real>(count, _ => 1.0 / count);
        return Step(equalChances, power);
    }

    /// <summary>The probabilities one step later.</summary>
    public static Real[] Step(Real[] probabilities, Real[][] transition)
    {
        var next = new Real[probabilities.Length];
        for (var to = 0; to < next.Length; to++)
        {
            for (var from = 0; from < next.Length; from++)
            {
                next[to] += probabilities[from] * transition[from][to];
            }
        }

        return next;
    }

    /// <summary>The weights, scaled to add up to 1.</summary>
    public static Real[] Normalised(Real[] weights)
    {
        var total = Real.Sum(weights);
        return weights.Map(weight => weight / total);
    }

    /// <summary>Draws a regime. One with no chance is never drawn, even if the others add up to just under 1.</summary>
    public static int Draw(Random random, ReadOnlySpan<double> probabilities)
    {
        var lastPossible = probabilities.LastIndexOfAnyExcept(0.0);
        var remaining = random.NextDouble();
        var regime = 0;
        while (regime < lastPossible && remaining >= probabilities[regime])
        {
            remaining -= probabilities[regime];
            regime++;
        }

        return regime;
    }

    /// <summary>Each row is normalised again, since every squaring would double its rounding error.</summary>
    private static Real[][] Square(Real[][] transition) => transition.Map(row => Normalised(Step(row, transition)));

    private static bool AreNearlyEqual(Real[][] before, Real[][] after)
    {
        for (var from = 0; from < before.Length; from++)
        {
            for (var to = 0; to < before.Length; to++)
            {
                var chance = before[from][to].Value;
                var isNear = Math.Abs(chance - after[from][to].Value) <= RelativeTolerance * chance;
                if (!isNear)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
