using RegimeMonitor.Analysis.Files.Formats;
using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>Gathers the numbers in the columns that make bars with one column of closes.</summary>
internal sealed class BarValues(BarColumns columns)
{
    private readonly BarPriceColumn highs = new(columns.High);
    private readonly BarPriceColumn lows = new(columns.Low);
    private readonly BarPriceColumn? opens = columns.Open is null ? null : new(columns.Open);
    private readonly BarPriceColumn? rawCloses = columns.RawClose is null ? null : new(columns.RawClose);

    public void Add(Row row)
    {
        highs.Add(row);
        lows.Add(row);
        opens?.Add(row);
        rawCloses?.Add(row);
    }

    /// <param name="closes">The closes that are read.</param>
    /// <param name="mark">Their decimal mark.</param>
    public BarRows ToRows(List<double> closes, DecimalMark mark) =>
        new(columns, opens?.Values(mark), highs.Values(mark), lows.Values(mark), rawCloses?.Values(mark) ?? closes);
}
