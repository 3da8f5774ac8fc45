namespace RegimeMonitor.Models.Moments;

/// <summary>Y′ = Intercept + Slopes·Y + noise + Direction·e.</summary>
/// <param name="Intercept">For each element of Y.</param>
/// <param name="Slopes">Row by row.</param>
/// <param name="Noise">The covariance of a normal term in the first few elements, which is independent of all else.</param>
/// <param name="Direction">How the error e enters, whose moments depend on the move.</param>
internal sealed record LinearStep(double[] Intercept, double[][] Slopes, double[][] Noise, double[] Direction)
{
    /// <summary>The companion form of an autoregression, given the rows of its own series.</summary>
    public static LinearStep Companion(double[] intercept, double[][] rows, double[][] noise, double[] direction)
    {
        var (series, size) = (intercept.Length, Math.Max(intercept.Length, rows[0].Length));
        return new(Arrays.Of(size, intercept.ElementAtOrDefault), Arrays.Of(size, size, (row, column) => row < series
                    ? rows[row].ElementAtOrDefault(column)
                : column == row - series ? 1
                : 0), noise, Arrays.Of(size, direction.ElementAtOrDefault));
    }
}

/// <summary>One step of a switching autoregression.</summary>
/// <param name="From">The regime that goes with Y.</param>
/// <param name="To">The regime that goes with Y′.</param>
/// <param name="Step">What happens to Y.</param>
/// <param name="ErrorMoments">E[e^k; this move | From] for k from 0, which is the move's probability. NaN where one does not exist.</param>
internal sealed record RegimeMove(int From, int To, LinearStep Step, double[] ErrorMoments)
{
    /// <summary>A move whose only randomness is its normal noise.</summary>
    public RegimeMove(int from, int to, LinearStep step, double probability)
        : this(from, to, step, Arrays.Of(MomentSystem.Orders + 1, k => k == 0 ? probability : 0)) { }

    /// <summary>E[the product of the shocks to these elements; this move].</summary>
    public double ShockMoment(int[] elements) =>
        Monomials
            .Splits(elements)
            .Sum(split =>
                ErrorMoments[split.Chosen.Length]
                * split.Chosen.Aggregate(1.0, (product, i) => product * Step.Direction[i])
                * NoiseMoment(split.Others)
            );

    /// <summary>Isserlis' theorem: the sum over all pairings.</summary>
    private double NoiseMoment(int[] elements) =>
        elements is [var first, .. var rest]
            ? rest.Select(
                    (other, i) =>
                        Math.Max(first, other) < Step.Noise.Length
                            ? Step.Noise[first][other] * NoiseMoment([.. rest[..i], .. rest[(i + 1)..]])
                            : 0
                )
                .Sum()
            : 1;
}
