namespace RegimeMonitor.Models.Moments;

/// <summary>A product of up to four elements of a vector, as their indices in ascending order.</summary>
internal static class Monomials
{
    public static IEnumerable<int[]> OfDegree(int degree, int size) =>
        degree == 0
            ?
            [
                [],
            ]
            : OfDegree(degree - 1, size)
                .SelectMany(lower =>
                    Enumerable.Range(0, size).Skip(lower.LastOrDefault()).Select(int[] (index) => [.. lower, index])
                );

    /// <summary>A byte for each index.</summary>
    public static long Key(IEnumerable<int> indices) =>
        indices.Order().Aggregate(0L, (key, index) => (key << 8) | (index + 1L));

    /// <summary>Every way of choosing some of the factors.</summary>
    public static IEnumerable<(int[] Chosen, int[] Others)> Splits(int[] indices) =>
        Enumerable
            .Range(0, 1 << indices.Length)
            .Select(mask =>
                (
                    indices.Where((_, i) => (mask >> i & 1) == 1).ToArray(),
                    indices.Where((_, i) => (mask >> i & 1) == 0).ToArray()
                )
            );

    /// <summary>Multiplies out the product of these elements of Intercept + Slopes·Y. A monomial may come more than once.</summary>
    public static IEnumerable<(int[] Monomial, double Coefficient)> Expand(LinearStep step, int[] elements) =>
        elements is [var first, .. var rest]
            ? Expand(step, rest)
                .SelectMany(term =>
                    step.Slopes[first]
                        .Select(
                            (slope, index) =>
                                (Monomial: (int[])[.. term.Monomial, index], Coefficient: slope * term.Coefficient)
                        )
                        .Append((term.Monomial, Coefficient: step.Intercept[first] * term.Coefficient))
                        .Where(product => product.Coefficient != 0)
                )
            : [([], 1)];
}
