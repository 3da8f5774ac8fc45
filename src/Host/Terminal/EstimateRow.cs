using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Terminal;

/// <summary>A row of the fit table: one parameter, or several that are tied to the same estimate.</summary>
/// <param name="Names">What the row is called, such as "alpha" or "rho[0], rho[1]".</param>
/// <param name="Estimate">The estimate of the row's first parameter, which the others share.</param>
internal sealed record EstimateRow(string Names, Estimate Estimate)
{
    /// <summary>More names than these would push the figures off a narrow screen.</summary>
    private const int MostNamesInFull = 3;

    /// <summary>Elements of one parameter that have the same value and standard error share a row.</summary>
    public static IEnumerable<EstimateRow> Group(IEnumerable<Estimate> estimates) =>
        estimates
            .GroupBy(estimate => (ParameterOf(estimate), estimate.Value, estimate.StandardError))
            .Select(tied => new EstimateRow(NamesOf([.. tied]), tied.First()));

    /// <summary>The parameter of <c>graded.rho[1]</c> is <c>rho</c>.</summary>
    private static string ParameterOf(Estimate estimate)
    {
        var member = estimate.Name.Split('.')[^1];
        return member.Split('[')[0];
    }

    private static string NamesOf(Estimate[] tied)
    {
        if (tied.Length <= MostNamesInFull)
        {
            return string.Join(", ", tied.Select(estimate => estimate.Name));
        }

        return $"{tied[0].Name}, ..., {tied[^1].Name} ({tied.Length} tied)";
    }
}
