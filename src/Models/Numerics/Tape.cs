using System.Runtime.CompilerServices;

namespace RegimeMonitor.Models.Numerics;

/// <summary>
/// Automatic differentiation in reverse mode. The tape records the arithmetic of <see cref="Real"/>s, and one pass
/// backwards then gives a result's derivatives in all the variables.
/// </summary>
internal sealed class Tape
{
    // This entry stands for every constant, so the backward pass needs no test for one. Nobody reads its derivative.
    private const int Constant = 0;
    private const int FirstOperation = Constant + 1;
    private const int FirstCapacity = 1024;

    private Entry[] entries = new Entry[FirstCapacity];
    private double[] derivatives = [];
    private int count = FirstOperation;

    /// <summary>Forgets what was recorded, and keeps the memory. Numbers made before this become invalid.</summary>
    public void Clear() => count = FirstOperation;

    /// <summary>Makes a number in which derivatives can be asked for.</summary>
    public Real Variable(double value) => new(value, this, Record(Constant, firstSlope: 0));

    /// <summary>Records an operation by its one or two arguments and its slope in each, and gives its entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Record(int first, double firstSlope, int second = Constant, double secondSlope = 0)
    {
        if (count == entries.Length)
        {
            Grow();
        }

        var index = count;
        entries[index] = new Entry(first, second, firstSlope, secondSlope);
        count = index + 1;
        return index;
    }

    /// <summary>Applies the chain rule, from the result back to the variables.</summary>
    public void Differentiate(Real result)
    {
        if (derivatives.Length < count)
        {
            derivatives = new double[entries.Length];
        }

        Array.Clear(derivatives, 0, count);
        derivatives[result.Index] = 1;
        for (var i = result.Index; i >= FirstOperation; i--)
        {
            // An operation that the result does not depend on may have an infinite slope, and 0 · ∞ is NaN.
            var derivative = derivatives[i];
            if (derivative != 0)
            {
                var entry = entries[i];
                derivatives[entry.First] += derivative * entry.FirstSlope;
                derivatives[entry.Second] += derivative * entry.SecondSlope;
            }
        }
    }

    /// <summary>Gives the derivative, in one variable, of the result that was last differentiated.</summary>
    public double DerivativeIn(Real variable) => variable.IsConstant ? 0 : derivatives[variable.Index];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => Array.Resize(ref entries, 2 * count);

    private readonly record struct Entry(int First, int Second, double FirstSlope, double SecondSlope);
}
