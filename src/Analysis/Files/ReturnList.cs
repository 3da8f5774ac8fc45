using System.Runtime.InteropServices;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>
/// One symbol's returns, in time order. It keeps a list for each of their members, which takes 17 bytes for a return
/// where a <see cref="Tick"/> would take several times as many.
/// </summary>
internal sealed class ReturnList(int capacity)
{
    private readonly List<DateTime> times = new(capacity);
    private readonly List<double> values = new(capacity);
    private readonly List<bool> areHistory = new(capacity);

    // This is filled only as far as the last range that is known. NaN stands for one that is not.
    private readonly List<double> ranges = [];

    public int Count => times.Count;

    public ReadOnlySpan<DateTime> Times => CollectionsMarshal.AsSpan(times);

    /// <summary>The log returns, as fractions.</summary>
    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(values);

    public void Add(Tick finished)
    {
        if (finished.Range is { } range)
        {
            ranges.AddRange(Enumerable.Repeat(double.NaN, Count - ranges.Count));
            ranges.Add(range);
        }

        times.Add(finished.Time);
        values.Add(finished.Return!.Value);
        areHistory.Add(finished.History);
    }

    /// <summary>The returns as ticks, each made as it is read.</summary>
    public IEnumerable<Tick> ToTicks(string symbol)
    {
        for (var i = 0; i < Count; i++)
        {
            yield return new Tick(symbol, times[i])
            {
                Return = values[i],
                Range = RangeAt(i),
                History = areHistory[i],
            };
        }
    }

    private double? RangeAt(int index) => index < ranges.Count && !double.IsNaN(ranges[index]) ? ranges[index] : null;
}
