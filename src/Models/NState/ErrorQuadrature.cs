using MathNet.Numerics.Integration;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// Nodes and weights for ∫ f(e)·φ(e) de, by Gauss–Legendre on pieces of equal length. Gauss–Hermite would miss the
/// step in f that a strong correlation makes.
/// </summary>
/// <param name="sharpness">One over the width of the integrand's sharpest feature. A piece is two widths long.</param>
internal sealed class ErrorQuadrature(double sharpness)
{
    /// <summary>Errors beyond this have no mass that a double could add to 1.</summary>
    public const double Reach = 9;

    private static readonly GaussLegendreRule Rule = new(intervalBegin: 0, intervalEnd: 1, order: 8);
    private static readonly (double Place, double Weight)[] UnitNodes = [.. Rule.Abscissas.Zip(Rule.Weights)];

    public int Pieces { get; } = (int)Math.Ceiling(Reach * sharpness);

    /// <summary>The nodes for the integral between two errors that are at most a piece apart.</summary>
    public static IEnumerable<(double Error, double Weight)> NodesBetween(double lower, double upper)
    {
        var length = upper - lower;
        foreach (var (place, weight) in UnitNodes)
        {
            var error = lower + place * length;
            yield return (error, weight * length * Gauss.Density(error));
        }
    }

    /// <summary>The nodes for the integral over all errors.</summary>
    public IEnumerable<(double Error, double Weight)> AllNodes() =>
        Enumerable.Range(0, Pieces).SelectMany(piece => NodesBetween(Edge(piece), Edge(piece + 1)));

    /// <summary>The error at an edge between pieces. The edges are numbered from 0 to <see cref="Pieces"/>.</summary>
    public double Edge(int index) => Reach * (2.0 * index / Pieces - 1);

    /// <summary>The number of the last edge that is not above an error within <see cref="Reach"/>.</summary>
    public int EdgeBelow(double error) => (int)((error / Reach + 1) / 2 * Pieces);
}
