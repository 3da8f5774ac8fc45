using System.Runtime.CompilerServices;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Numerics;

/// <summary>
/// A number that a <see cref="Tape"/> can differentiate. Each operation computes its value, and records its slope in
/// each argument. One on constants records nothing, so the same code serves a filter and the gradient of its
/// likelihood.
/// </summary>
internal readonly struct Real(double value, Tape? tape, int index)
{
    private readonly Tape? tape = tape;

    public double Value => value;

    /// <summary>The tape's entry for the operation that made this number, or 0 for a constant.</summary>
    public int Index => index;

    public bool IsConstant => tape is null;

    /// <summary>Whether it is the constant zero, and not a variable that happens to be zero at this point.</summary>
    public bool IsAlwaysZero => tape is null && value == 0;

    public static implicit operator Real(double constant) => new(constant, tape: null, index: 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator +(Real a, Real b) => Of(a.Value + b.Value, a, inA: 1, b, inB: 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real a, Real b) => Of(a.Value - b.Value, a, inA: 1, b, inB: -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real a) => Of(-a.Value, a, inA: -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator *(Real a, Real b) => Of(a.Value * b.Value, a, inA: b.Value, b, inB: a.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator /(Real a, Real b)
    {
        var ratio = a.Value / b.Value;
        return Of(ratio, a, inA: 1 / b.Value, b, inB: -ratio / b.Value);
    }

    /// <summary>Makes the result of a function of one argument, from its value and its slope in that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Of(double value, Real a, double inA)
    {
        var tape = a.tape;
        return tape is null ? value : new Real(value, tape, tape.Record(a.Index, inA));
    }

    /// <summary>Makes the result of a function of two arguments, from its value and its slope in each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Of(double value, Real a, double inA, Real b, double inB)
    {
        var tape = a.tape ?? b.tape;
        return tape is null ? value : new Real(value, tape, tape.Record(a.Index, inA, b.Index, inB));
    }

    public static Real Sum(IEnumerable<Real> terms) => terms.Aggregate((Real)0, (sum, term) => sum + term);

    public static Real Exp(Real a)
    {
        var power = Math.Exp(a.Value);
        return Of(power, a, inA: power);
    }

    public static Real Log(Real a) => Of(Math.Log(a.Value), a, inA: 1 / a.Value);

    public static Real Sqrt(Real a)
    {
        var root = Math.Sqrt(a.Value);
        return Of(root, a, inA: 0.5 / root);
    }

    public static Real Tanh(Real a)
    {
        var tanh = Math.Tanh(a.Value);
        return Of(tanh, a, inA: 1 - tanh * tanh);
    }

    /// <summary>Computes Φ(a), the standard normal distribution function.</summary>
    public static Real NormalCdf(Real a)
    {
        var probability = Gauss.Cdf(a.Value);
        return a.IsConstant ? probability : Of(probability, a, inA: Gauss.Density(a.Value));
    }

    /// <summary>Computes ln Φ(a), which stays finite where Φ(a) underflows.</summary>
    public static Real LogNormalCdf(Real a)
    {
        var log = Gauss.LogCdf(a.Value);
        return a.IsConstant ? log : Of(log, a, inA: Math.Exp(Gauss.LogDensity(a.Value) - log));
    }

    /// <summary>Computes 1 − a² in a form that keeps its precision where a is near ±1.</summary>
    public static Real OneLessSquare(Real a) => Of((1 - a.Value) * (1 + a.Value), a, inA: -2 * a.Value);

    /// <summary>
    /// Gives the same value with one more argument. This joins a function whose slopes were worked out elsewhere to the
    /// tape, one argument at a time.
    /// </summary>
    public Real DependingOn(Real argument, double slope) =>
        argument.IsConstant ? this : Of(value, this, inA: 1, argument, inB: slope);

    /// <summary>Adds Σ coefficients[i] · values[i], with one entry on the tape for each term.</summary>
    public Real Plus(ReadOnlySpan<Real> coefficients, ReadOnlySpan<double> values)
    {
        var sum = this;
        for (var i = 0; i < coefficients.Length; i++)
        {
            var term = coefficients[i].Value * values[i];
            sum = Of(sum.Value + term, sum, inA: 1, coefficients[i], inB: values[i]);
        }

        return sum;
    }
}
