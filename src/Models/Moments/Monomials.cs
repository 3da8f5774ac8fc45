namespace RegimeMonitor.Models.Moments;

/// <summary>
/// A monomial is a product of up to four elements of a vector Y, written as their indices. So [0, 0, 2] is Y₀²·Y₂, and
/// the empty monomial is 1.
/// </summary>
internal static class Monomials
{
    private const int BitsPerIndex = 8;

    /// <summary>Each monomial of a degree once, with its indices in ascending order. There can be very many.</summary>
    /// <param name="degree">How many factors a monomial has.</param>
    /// <param name="size">How many elements Y has.</param>
    public static IEnumerable<int[]> OfDegree(int degree, int size)
    {
        if (degree == 0)
        {
            yield return [];
            yield break;
        }

        foreach (var lower in OfDegree(degree - 1, size))
        {
            for (var index = lower.LastOrDefault(); index < size; index++)
            {
                yield return [.. lower, index];
            }
        }
    }

    /// <summary>Packs a monomial into a number that does not depend on the order of its factors.</summary>
    public static long Key(IEnumerable<int> indices)
    {
        var key = 0L;
        foreach (var index in indices.Order())
        {
            // Counting from 1 tells a factor Y₀ from no factor.
            key = (key << BitsPerIndex) | (index + 1L);
        }

        return key;
    }

    /// <summary>Every way of choosing some of the factors, from none of them to all.</summary>
    public static IEnumerable<(int[] Chosen, int[] Others)> Splits(int[] indices)
    {
        var choices = 1 << indices.Length;
        for (var choice = 0; choice < choices; choice++)
        {
            bool IsChosen(int position) => (choice & (1 << position)) != 0;

            var chosen = indices.Where((_, position) => IsChosen(position));
            var others = indices.Where((_, position) => !IsChosen(position));
            yield return (chosen.ToArray(), others.ToArray());
        }
    }

    /// <summary>
    /// Multiplies out the product of these elements of Intercept + Slopes·Y. Terms that are zero are left out, and a
    /// monomial may come more than once.
    /// </summary>
    public static List<(int[] Monomial, double Coefficient)> Expand(LinearStep step, int[] elements)
    {
        if (elements is not [var first, .. var rest])
        {
            return [(Monomial: [], Coefficient: 1)];
        }

        var terms = new List<(int[] Monomial, double Coefficient)>();
        foreach (var (monomial, coefficient) in Expand(step, rest))
        {
            foreach (var (index, slope) in step.Slopes[first].Index())
            {
                terms.Add(([.. monomial, index], slope * coefficient));
            }

            terms.Add((monomial, step.Intercept[first] * coefficient));
        }

        return terms.FindAll(term => term.Coefficient != 0);
    }
}
