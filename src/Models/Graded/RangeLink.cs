using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Ranges;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// How a bar's range shows the latent factor w a second time: ½·ln v = level + slope·w + scale·η. Here v is the
/// variance that <see cref="GarmanKlass"/> gives, ½·ln v is called the log size, and η is t with 8 degrees of freedom.
/// </summary>
internal sealed record RangeLink(double Level, double Slope, double Scale)
{
    // Kernel has the power (Degrees + 1)/2 written out.
    private const double Degrees = 8;

    private static readonly StudentErrors Errors = new(Degrees);

    /// <summary>The log of what turns a <see cref="Kernel"/> into a density of the log size.</summary>
    public double LogPeak => Errors.LogDensity(0) - Math.Log(Scale);

    /// <summary>Gives ½·ln v, or null if the range is not known.</summary>
    public static double? LogSizeOf(in Observation observation) =>
        GarmanKlass.VarianceOf(observation) is { } variance ? 0.5 * Math.Log(variance) : null;

    /// <summary>The derivative of η's log density.</summary>
    public static double LogDensitySlope(double error) => Errors.LogDensitySlope(error);

    /// <summary>The η that this log size implies at this value of the factor.</summary>
    public double ErrorAt(double logSize, double factor) => (logSize - Level - Slope * factor) / Scale;

    /// <summary>The density of a log size at four values of the factor, relative to its peak.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Kernel(double logSize, Vector256<double> factors)
    {
        var errors = (Vector256.Create(logSize - Level) - Slope * factors) * (1 / Scale);
        var fall = Vector256<double>.One + errors * errors * (1 / Degrees);
        var fallSquared = fall * fall;
        return Vector256<double>.One / (fallSquared * fallSquared * Vector256.Sqrt(fall));
    }

    /// <summary>Draws the range of a bar that has this factor and this return.</summary>
    public double Draw(Random random, double factor, double value)
    {
        var logSize = Level + Slope * factor + Scale * Errors.Draw(random);
        return GarmanKlass.RangeFor(variance: Math.Exp(2 * logSize), value);
    }

    /// <exception cref="ModelException">A parameter is out of range.</exception>
    public void Validate(double factorDeviation)
    {
        ModelException.Unless(Math.Abs(Level) <= 34, "'rangeLevel' is the log of a size, and must be from -34 to 34");
        ModelException.Unless(
            Slope >= 0 && Slope * factorDeviation <= 5,
            "'rangeSlope' must not be negative, "
                + "and may move the log size by at most 5 in a standard deviation of the factor"
        );
        ModelException.Unless(Scale is >= 0.01 and <= 10, "'rangeScale' must be from 0.01 to 10");
    }
}
