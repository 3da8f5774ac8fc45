using System.Runtime.CompilerServices;

namespace RegimeMonitor.Models.Numerics;

/// <summary>Records the arithmetic of <see cref="Real"/>s, and gives a result's derivatives in one pass backwards.</summary>
internal sealed class Tape
{
    // Entry 0 takes the derivatives in constants, which nobody reads.
    private Entry[] entries = new Entry[1024];
    private double[] derivatives = [];
    private int count = 1;

    public void Clear() => count = 1;

    public Real Variable(double value) => new(value, this, Record(0, 0, 0, 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Record(int first, double firstSlope, int second, double secondSlope)
    {
        if (count == entries.Length)
        {
            Grow();
        }

        entries[count] = new Entry(first, second, firstSlope, secondSlope);
        return count++;
    }

    public void Differentiate(Real result)
    {
        derivatives = derivatives.Length < count ? new double[entries.Length] : derivatives;
        Array.Clear(derivatives, 0, count);
        derivatives[result.Index] = 1;
        for (var i = result.Index; i > 0; i--)
        {
            if (derivatives[i] is not 0 and var derivative)
            {
                var entry = entries[i];
                derivatives[entry.First] += derivative * entry.FirstSlope;
                derivatives[entry.Second] += derivative * entry.SecondSlope;
            }
        }
    }

    /// <summary>Of the result that was last differentiated.</summary>
    public double DerivativeIn(Real variable) => variable.IsConstant ? 0 : derivatives[variable.Index];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => Array.Resize(ref entries, 2 * count);

    private readonly record struct Entry(int First, int Second, double FirstSlope, double SecondSlope);
}
