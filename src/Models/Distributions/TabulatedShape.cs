using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Distributions;

/// <summary>The fast form of an error distribution, for a forecast that has many parts.</summary>
internal sealed class TabulatedShape(ErrorDistribution errors) : Shape
{
    // The table holds the density, the distribution function and the partial mean. Its fourth place is unused.
    private static readonly Vector256<double> Tolerance = Vector256.Create(1e-8, 1e-9, 1e-9, 1);

    private readonly SmoothTable table = new(limit => Pack(errors.At(limit)), errors.Mode, unit: 0.5, Tolerance);

    public override double Variance { get; } = errors.Variance;

    public override ShapeValues At(double limit)
    {
        var values = table.At(limit);
        return new ShapeValues(Density: values[0], Cdf: values[1], PartialMean: values[2]);
    }

    private static Vector256<double> Pack(ShapeValues values) =>
        Vector256.Create(values.Density, values.Cdf, values.PartialMean, 0);
}
