using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;
using RegimeMonitor.Analysis.Files.Layout;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>Picks out the first table's rows of data, and passes over what stands between and after them.</summary>
internal sealed class TableBody(TableLayout layout, TimeColumn times, ReadReport report)
{
    // In a table without times, a lone cell up to this length is a word for a missing value, and not a remark.
    private const int LongestWordForMissing = 8;

    // A label such as "Average 2021" may have a year in it. Text with more digits is meant as a time.
    private const int MostDigitsInLabel = 4;

    private readonly List<Row> headers = layout.Start.Headers;
    private readonly int width = layout.Columns.Count;

    // Rows that are not data are set aside. Only what follows tells whether they were remarks, footnotes or the head
    // of another table.
    private int rowsAside;
    private int firstLineAside;
    private bool hasSeenAnotherHead;

    private bool followsBlank;

    /// <summary>
    /// Each row of data, with its time if the table has times. The caller must add that time to the time column before
    /// it takes the next row, which has to fit the readings that remain.
    /// </summary>
    public IEnumerable<(Row Row, TimeCell? Time)> RowsOfData(IEnumerable<Row> rows)
    {
        foreach (var row in rows)
        {
            if (row.IsBlank)
            {
                followsBlank = true;
                continue;
            }

            var time = layout.Keys.TimeOf(row);
            if (BeginsAnotherTable(row, time))
            {
                report.Warn(
                    $"it holds several tables. Only the first is read, which ends before line {firstLineAside}."
                );
                yield break;
            }

            if (IsData(row, time))
            {
                RefuseExtraCells(row);
                SkipRowsAside("it has no time");
                yield return (row, time);
            }
            else
            {
                RefuseLossOfData(row, time);
                SetAside(row);
            }

            followsBlank = false;
        }

        SkipRowsAside("below the table");
    }

    private bool BeginsAnotherTable(Row row, TimeCell? time) =>
        hasSeenAnotherHead && (time?.IsDateOrNumber ?? HasValue(row));

    private bool IsData(Row row, TimeCell? time)
    {
        if (time is not null)
        {
            return times.Fits(time.Value);
        }

        return HasValue(row) || row.Filled > 1 || row.Cells.Max(cell => cell.Length) <= LongestWordForMissing;
    }

    private bool HasValue(Row row) => layout.Sources.Exists(source => NumberText.Of(row[source.Column.Index]).IsNumber);

    /// <summary>More cells than names means a separator inside a cell, which would shift every later column.</summary>
    private void RefuseExtraCells(Row row)
    {
        if (headers.Count > 0 && row.Cells.Length > width && row.Width > width)
        {
            throw report.Error(
                row.Line,
                $"the row has {Plural.Of(row.Width, "cell")} and the header has {width}. "
                    + "Put quotation marks around a number that holds the separator."
            );
        }
    }

    /// <summary>A total or an average has a word for its time. Any other row with a value must not be lost.</summary>
    private void RefuseLossOfData(Row row, TimeCell? time)
    {
        if (time is not { } cell || !HasValue(row) || !IsMeantAsTime(cell))
        {
            return;
        }

        if (TimeReading.CouldBeTime(cell.Text))
        {
            throw times.Mismatch(row.Line, cell.Text);
        }

        throw report.Error(
            row.Line,
            $"{ReadReport.Quote(cell.Text)} is not a time that can be read. "
                + "Write it like 2024-01-31 or 2024-01-31T15:30:00Z."
        );
    }

    private static bool IsMeantAsTime(TimeCell cell)
    {
        var startsWithDigit = cell.Text != "" && char.IsDigit(cell.Text[0]);
        return startsWithDigit || cell.Written is not null || cell.Text.Count(char.IsDigit) > MostDigitsInLabel;
    }

    private void SetAside(Row row)
    {
        hasSeenAnotherHead |= IsTitle(row) || IsAnotherHeader(row);
        if (rowsAside == 0)
        {
            firstLineAside = row.Line;
        }

        rowsAside++;
    }

    private bool IsTitle(Row row)
    {
        var isComment = row[0].StartsWith('#');
        return followsBlank && row.Filled == 1 && width > 1 && !isComment;
    }

    private bool IsAnotherHeader(Row row)
    {
        if (HasValue(row) || row.Filled <= 1)
        {
            return false;
        }

        // Files that were joined end to end repeat their header with nothing before it, and are still one table.
        if (headers.Exists(header => header.Cells.SequenceEqual(row.Cells)))
        {
            var followsTitle = rowsAside > 0 && headers.Count == 1;
            return followsBlank || followsTitle;
        }

        var standsApart = followsBlank || rowsAside > 0;
        var labelsEveryColumn = row.Filled >= width - 1;
        return RowShape.NamesTime(row) || (standsApart && labelsEveryColumn);
    }

    private void SkipRowsAside(string reason)
    {
        for (var i = 0; i < rowsAside; i++)
        {
            report.Skip(firstLineAside, reason);
        }

        rowsAside = 0;
    }
}
