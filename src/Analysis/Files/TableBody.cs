using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;
using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files;

/// <summary>Gives the rows of the first table, and passes over what stands between and after them.</summary>
internal sealed class TableBody(
    TableStart table,
    int width,
    KeyColumns keys,
    List<ValueSource> sources,
    TimeColumn times,
    ReadReport report
)
{
    // Rows that are no data. Only what follows tells whether they are remarks, footnotes or the head of another table.
    private (int Count, int FirstLine, bool HasHeader) aside;
    private bool followsBlank;

    public IEnumerable<Row> Rows(IEnumerable<Row> rows)
    {
        foreach (var row in rows)
        {
            if (row.IsBlank)
            {
                followsBlank = true;
                continue;
            }

            var time = keys.Date is null ? default : TimeCell.Of(keys.TimeOf(row));
            if (
                aside.HasHeader
                && (keys.Date is null ? HasValue(row) : time.Written is not null || time.Number is not null)
            )
            {
                report.Warn(
                    $"it holds several tables. Only the first is read, which ends before line {aside.FirstLine}."
                );
                yield break;
            }

            if (
                keys.Date is null
                    ? HasValue(row) || row.Filled > 1 || row.Cells.Max(cell => cell.Length) <= 8
                    : times.Fits(time)
            )
            {
                Resume(row, time);
                yield return row;
            }
            else
            {
                SetAside(row, time);
            }

            followsBlank = false;
        }

        ReportAside("below the table");
    }

    private bool HasValue(Row row) => sources.Exists(source => NumberText.Of(row[source.Column.Index]).IsNumber);

    private void Resume(Row row, TimeCell time)
    {
        // More cells than names means a separator inside a cell, and every later column would be misread.
        if (row.Cells.Length > width && row.Width > width && table.Headers.Count > 0)
        {
            throw report.Error(
                row.Line,
                $"the row has {row.Width} cells and the header has {width}. Put quotation marks around a number that holds the separator."
            );
        }

        ReportAside("it has no time");
        if (keys.Date is not null)
        {
            times.Add(row.Line, time);
        }
    }

    private void SetAside(Row row, TimeCell time)
    {
        // A total or an average has a word for a time. Anything else with a value is a row of data that would be lost.
        if (
            keys.Date is not null
            && HasValue(row)
            && time.Text is [var first, ..]
            && (char.IsDigit(first) || time.Written is not null || time.Text.Count(char.IsDigit) > 4)
        )
        {
            throw TimeReading.CouldBeTime(time.Text)
                ? times.Mismatch(row.Line, time.Text)
                : report.Error(
                    row.Line,
                    $"{ReadReport.Quote(time.Text)} is not a time that can be read. Write it like 2024-01-31 or 2024-01-31T15:30:00Z."
                );
        }

        // Files that were joined repeat their header with nothing before it.
        var isRepeat = table.Headers.Exists(header => header.Cells.SequenceEqual(row.Cells));
        var isHeader =
            !HasValue(row)
            && row.Filled > 1
            && (followsBlank || aside.Count > 0 || TableStart.NamesTime(row))
            && (!isRepeat || followsBlank || (aside.Count > 0 && table.Headers.Count == 1));
        var isTitle = followsBlank && row.Filled == 1 && width > 1 && row[0] is not ['#', ..];
        aside = (
            aside.Count + 1,
            aside.Count == 0 ? row.Line : aside.FirstLine,
            aside.HasHeader
                || isTitle
                || (isHeader && (isRepeat || TableStart.NamesTime(row) || row.Filled >= width - 1))
        );
    }

    private void ReportAside(string reason)
    {
        for (; aside.Count > 0; aside.Count--)
        {
            report.Skip(aside.FirstLine, reason);
        }
    }
}
