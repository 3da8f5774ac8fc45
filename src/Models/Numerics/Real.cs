using System.Runtime.CompilerServices;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Numerics;

/// <summary>
/// A number that a <see cref="Tape"/> can differentiate. One made from constants records nothing, so the same code
/// serves a filter and the gradient of its likelihood.
/// </summary>
internal readonly struct Real(double value, Tape? tape, int index)
{
    private readonly Tape? tape = tape;

    public double Value => value;

    public int Index => index;

    public bool IsConstant => tape is null;

    /// <summary>Zero, wherever a search may go.</summary>
    public bool IsAlwaysZero => tape is null && value == 0;

    public static implicit operator Real(double constant) => new(constant, null, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator +(Real a, Real b) => Of(a.Value + b.Value, a, 1, b, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real a, Real b) => Of(a.Value - b.Value, a, 1, b, -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real a) => Of(-a.Value, a, -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator *(Real a, Real b) => Of(a.Value * b.Value, a, b.Value, b, a.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator /(Real a, Real b) =>
        a.Value / b.Value is var ratio ? Of(ratio, a, 1 / b.Value, b, -ratio / b.Value) : default;

    /// <summary>A function's value, given with its slope in its argument.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Of(double value, Real a, double inA) =>
        a.tape is { } tape ? new Real(value, tape, tape.Record(a.Index, inA, 0, 0)) : value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Of(double value, Real a, double inA, Real b, double inB) =>
        (a.tape ?? b.tape) is { } tape ? new Real(value, tape, tape.Record(a.Index, inA, b.Index, inB)) : value;

    public static Real Sum(IEnumerable<Real> terms) => terms.Aggregate((Real)0, (sum, term) => sum + term);

    public static Real Exp(Real a) => Math.Exp(a.Value) is var power ? Of(power, a, power) : default;

    public static Real Log(Real a) => Of(Math.Log(a.Value), a, 1 / a.Value);

    public static Real Sqrt(Real a) => Math.Sqrt(a.Value) is var root ? Of(root, a, 0.5 / root) : default;

    public static Real Tanh(Real a) => Math.Tanh(a.Value) is var tanh ? Of(tanh, a, 1 - tanh * tanh) : default;

    /// <summary>Φ.</summary>
    public static Real NormalCdf(Real a) => Of(Gauss.Cdf(a.Value), a, a.IsConstant ? 0 : Gauss.Density(a.Value));

    public static Real LogNormalCdf(Real a) =>
        Gauss.LogCdf(a.Value) is var log
            ? Of(log, a, a.IsConstant ? 0 : Math.Exp(Gauss.LogDensity(a.Value) - log))
            : default;

    /// <summary>1 − a², with the precision that it needs near ±1.</summary>
    public static Real OneLessSquare(Real a) => Of((1 - a.Value) * (1 + a.Value), a, -2 * a.Value);

    /// <summary>The same value with one more argument, for a function whose slopes were worked out elsewhere.</summary>
    public Real DependingOn(Real argument, double slope) =>
        argument.IsConstant ? this : Of(value, this, 1, argument, slope);

    /// <summary>Adds Σ coefficients[i] · values[i].</summary>
    public Real Plus(ReadOnlySpan<Real> coefficients, ReadOnlySpan<double> values)
    {
        var sum = this;
        for (var i = 0; i < coefficients.Length; i++)
        {
            sum = Of(sum.Value + coefficients[i].Value * values[i], sum, 1, coefficients[i], values[i]);
        }

        return sum;
    }
}
