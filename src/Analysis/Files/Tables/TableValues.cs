using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;
using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>Gathers the numbers in a table's columns of values, and then gives a list for each series.</summary>
internal sealed class TableValues(TableLayout layout, DecimalMark? givenMark, ReadReport report)
{
    private readonly Dictionary<Column, NumberColumn> numbers = layout
        .Sources.SelectMany(source => source.Columns)
        .ToDictionary(column => column, column => new NumberColumn(column.Title, givenMark, report));

    private readonly Dictionary<Column, BarValues> barsByClose = layout
        .Sources.Where(source => source.Bars is not null)
        .ToDictionary(source => source.Column, source => new BarValues(source.Bars!));

    private long count;

    public bool HasPercentSigns => numbers.Values.Any(column => column.HasPercentSigns);

    public void Add(Row row)
    {
        count += numbers.Count;
        if (count > FileLimits.Values)
        {
            throw report.Error(
                row.Line,
                $"it has more than the limit of {FileLimits.Values} values. Choose some with --column."
            );
        }

        foreach (var (column, values) in numbers)
        {
            values.Add(row.Line, row[column.Index]);
        }

        foreach (var bars in barsByClose.Values)
        {
            bars.Add(row);
        }
    }

    /// <summary>For each of the layout's sources, its value in every row. A missing value is NaN.</summary>
    public List<List<double>> Series()
    {
        var usualMark = DecimalMarkOfSample();
        return layout.Sources.ConvertAll(source => ValuesOf(source, usualMark));
    }

    /// <summary>The bars of a source that has them, given its list from <see cref="Series"/>.</summary>
    public BarRows? BarsOf(ValueSource source, List<double> closes) =>
        barsByClose.GetValueOrDefault(source.Column)?.ToRows(closes, numbers[source.Column].Mark);

    private List<double> ValuesOf(ValueSource source, DecimalMark? usualMark)
    {
        var values = numbers[source.Column].Values(usualMark);
        if (source.Ask is null)
        {
            return values;
        }

        var asks = numbers[source.Ask].Values(usualMark);
        return [.. values.Zip(asks, Mid)];
    }

    /// <summary>A side that is not positive gives zero, so that its row is skipped as one without a price.</summary>
    private static double Mid(double bid, double ask) => Math.Min(bid, ask) <= 0 ? 0 : bid / 2 + ask / 2;

    /// <summary>The mark in those cells of the first rows that allow only one, if they all agree.</summary>
    private DecimalMark? DecimalMarkOfSample()
    {
        var cells = layout.Columns.Where(column => column != layout.Keys.Date).SelectMany(column => column.Cells);

        // A volume such as 8,73M counts too.
        var sample = cells.Select(cell => NumberText.Of(cell.TrimEnd('K', 'M', 'B'))).ToList();
        var needsPoint = sample.Exists(number => number.FitsPoint && !number.FitsComma);
        var needsComma = sample.Exists(number => number.FitsComma && !number.FitsPoint);
        if (needsPoint == needsComma)
        {
            return null;
        }

        return needsPoint ? DecimalMark.Point : DecimalMark.Comma;
    }
}
