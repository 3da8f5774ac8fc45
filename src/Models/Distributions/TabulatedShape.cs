using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Distributions;

/// <summary>The fast form of an error distribution, for a forecast that has many parts.</summary>
internal sealed class TabulatedShape(ErrorDistribution errors) : Shape
{
    private readonly SmoothTable table = new(
        limit =>
            errors.At(limit) is var (density, cdf, partialMean)
                ? Vector256.Create(density, cdf, partialMean, 0)
                : default,
        errors.Mode,
        0.5,
        Vector256.Create(1e-8, 1e-9, 1e-9, 1)
    );

    public override double Variance { get; } = errors.Variance;

    public override ShapeValues At(double limit) =>
        table.At(limit) is var values ? new(values[0], values[1], values[2]) : default;
}
