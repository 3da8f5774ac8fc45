namespace RegimeMonitor.Models.Chains;

internal static class MarkovChain
{
    /// <summary>Where the chain ends up from equal chances. That also serves a reducible or periodic one.</summary>
    public static Real[] Stationary(Real[][] transition)
    {
        // Staying put half the time removes any period and keeps the answer. Each squaring doubles the number of steps.
        var count = transition.Length;
        var power = Arrays.Of(count, count, (from, to) => 0.5 * (transition[from][to] + (from == to ? 1 : 0)));
        for (var squaring = 0; squaring < 50; squaring++)
        {
            var root = power;
            power = root.Map(row => Normalised(Step(row, root)));
            if (
                root.Zip(power)
                    .All(rows =>
                        rows.First.Zip(rows.Second)
                            .All(cell => Math.Abs(cell.First.Value - cell.Second.Value) <= 1e-14 * cell.First.Value)
                    )
            )
            {
                break;
            }
        }

        return Step(Arrays.Of(count, _ => (Real)(1.0 / count)), power);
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

    public static Real[] Normalised(Real[] weights) =>
        Real.Sum(weights) is var total ? weights.Map(weight => weight / total) : [];

    public static int Draw(Random random, ReadOnlySpan<double> probabilities)
    {
        var (left, last) = (random.NextDouble(), probabilities.LastIndexOfAnyExcept(0.0));
        var regime = 0;
        while (regime < last && (left -= probabilities[regime]) >= 0)
        {
            regime++;
        }

        return regime;
    }
}
