using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Numerics;

/// <summary>Short forms for the small vectors and tables that parameters come in.</summary>
internal static class Arrays
{
    /// <summary>Makes an array by calling <paramref name="item"/> with each index in turn.</summary>
    public static T[] Of<T>(int count, Func<int, T> item)
    {
        var items = new T[count];
        for (var i = 0; i < count; i++)
        {
            items[i] = item(i);
        }

        return items;
    }

    /// <summary>Makes a table, row by row, by calling <paramref name="item"/> with each row and column.</summary>
    public static T[][] Of<T>(int rows, int columns, Func<int, int, T> item) =>
        Of(rows, row => Of(columns, column => item(row, column)));

    public static TOut[] Map<T, TOut>(this T[] items, Converter<T, TOut> map) => Array.ConvertAll(items, map);

    public static double[] Times(this double[] values, double factor) => values.Map(value => factor * value);

    public static double[][] Times(this double[][] rows, double factor) => rows.Map(row => row.Times(factor));

    /// <summary>Takes the plain values of numbers that can be differentiated.</summary>
    public static double[] Values(this Real[] numbers) => numbers.Map(number => number.Value);

    /// <inheritdoc cref="Values(Real[])"/>
    public static double[][] Values(this Real[][] rows) => rows.Map(Values);

    /// <summary>Turns plain values into <see cref="Real"/>s that no tape records.</summary>
    public static Real[] Constants(this double[] values) => values.Map(value => (Real)value);

    /// <inheritdoc cref="Constants(double[])"/>
    public static Real[][] Constants(this double[][] rows) => rows.Map(Constants);

    /// <summary>Computes the inner product. If the second vector is the longer one, its rest is ignored.</summary>
    public static double Dot(this ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var sum = 0.0;
        for (var i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    /// <summary>Adds the values four at a time, so the last digits can differ from those of a plain sum.</summary>
    public static double Total(this ReadOnlySpan<double> values)
    {
        var fours = MemoryMarshal.Cast<double, Vector256<double>>(values);
        var laneSums = Vector256<double>.Zero;
        foreach (var four in fours)
        {
            laneSums += four;
        }

        var sum = Vector256.Sum(laneSums);
        var leftOver = values[(4 * fours.Length)..];
        foreach (var value in leftOver)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>Scales weights in place to add up to 1, and returns what they added up to before.</summary>
    public static double Normalise(this Span<double> weights)
    {
        var total = weights.Total();
        foreach (ref var weight in weights)
        {
            weight /= total;
        }

        return total;
    }

    /// <summary>Puts the latest values in front, and drops as many from the end. An empty array stays empty.</summary>
    public static void PushFront<T>(this T[] recent, params ReadOnlySpan<T> latest)
    {
        if (recent.Length > 0)
        {
            Array.Copy(recent, 0, recent, latest.Length, recent.Length - latest.Length);
            latest.CopyTo(recent);
        }
    }
}
