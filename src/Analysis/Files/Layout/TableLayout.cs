using RegimeMonitor.Analysis.Files.Formats;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Where a table starts and which column is what, as the head of its file shows.</summary>
/// <param name="Start">Its headers and its first rows.</param>
/// <param name="Columns">All its columns.</param>
/// <param name="Keys">The columns of times and symbols.</param>
/// <param name="Sources">The columns of values. With a column of symbols there is only one.</param>
internal sealed record TableLayout(TableStart Start, List<Column> Columns, KeyColumns Keys, List<ValueSource> Sources)
{
    public static TableLayout Find(List<Row> head, ReadOptions options, ReadReport report)
    {
        var start = TableFinder.Find(head, report);
        var columns = Layout.Columns.Of(start, report);
        var keys = KeyColumns.Find(columns, options, report);
        var sources = ValueColumns.Find(columns, keys, options, report);
        return new TableLayout(start, columns, keys, sources);
    }
}
