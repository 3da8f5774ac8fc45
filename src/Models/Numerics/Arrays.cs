using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Numerics;

/// <summary>Short forms for the small vectors and tables that parameters come in.</summary>
internal static class Arrays
{
    public static T[] Of<T>(int count, Func<int, T> item)
    {
        var items = new T[count];
        for (var i = 0; i < count; i++)
        {
            items[i] = item(i);
        }

        return items;
    }

    public static T[][] Of<T>(int rows, int columns, Func<int, int, T> item) =>
        Of(rows, row => Of(columns, column => item(row, column)));

    public static TOut[] Map<T, TOut>(this T[] items, Converter<T, TOut> map) => Array.ConvertAll(items, map);

    public static double[] Times(this double[] values, double factor) => values.Map(value => factor * value);

    public static double[][] Times(this double[][] rows, double factor) => rows.Map(row => row.Times(factor));

    public static double[] Values(this Real[] numbers) => numbers.Map(number => number.Value);

    public static double[][] Values(this Real[][] rows) => rows.Map(Values);

    public static Real[] Constants(this double[] values) => values.Map(value => (Real)value);

    public static Real[][] Constants(this double[][] rows) => rows.Map(Constants);

    public static double Dot(this ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var sum = 0.0;
        for (var i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    public static double Total(this ReadOnlySpan<double> values)
    {
        var sums = Vector256<double>.Zero;
        var whole = MemoryMarshal.Cast<double, Vector256<double>>(values);
        foreach (var four in whole)
        {
            sums += four;
        }

        var sum = Vector256.Sum(sums);
        foreach (var value in values[(4 * whole.Length)..])
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>Scales weights to add up to 1, and returns what they added up to.</summary>
    public static double Normalise(this Span<double> weights)
    {
        var total = weights.Total();
        foreach (ref var weight in weights)
        {
            weight /= total;
        }

        return total;
    }

    /// <summary>Puts the latest values in front, and drops as many from the end.</summary>
    public static void PushFront<T>(this T[] recent, params ReadOnlySpan<T> latest)
    {
        if (recent.Length > 0)
        {
            Array.Copy(recent, 0, recent, latest.Length, recent.Length - latest.Length);
            latest.CopyTo(recent);
        }
    }
}
