using System.Text;
using nietras.SeparatedValues;
using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>CSV and its relatives.</summary>
internal static class DelimitedText
{
    // The rarer first, since a tie means that the commoner also occurs inside cells.
    private const string Separators = "\t;|, ";
    private const int SampleLines = 200;

    public static IEnumerable<Row> Read(Source source, Encoding encoding, ReadReport report)
    {
        var separator = Separator(source, encoding, report);
        if (separator != ',')
        {
            report.Found($"separated by {separator switch { '\t' => "tabs", ' ' => "spaces", _ => $"'{separator}'" }}");
        }

        return Rows(new BoundedText(source, encoding, report), separator, report);
    }

    /// <summary>The one under which most rows have a time and a number.</summary>
    private static char Separator(Source source, Encoding encoding, ReadReport report)
    {
        using var text = new BoundedText(source, encoding, report);
        var budget = FileLimits.LineLength;
        var lines = text.Lines()
            .Select(line => line.Text)
            .Take(SampleLines)
            .TakeWhile((line, index) => index < 5 || (budget -= line.Length) > 0)
            .ToList();
        int Score(char separator) =>
            lines.Count(line => TableStart.LooksLikeData(new Row(0, SplitRoughly(line, separator))));
        var scores = Separators.ToDictionary(separator => separator, Score);

        // With no times to go by, it is one that every line has.
        return scores.Values.Max() > 0
            ? Separators.MaxBy(separator => scores[separator])
            : Separators[..^1]
                .Where(separator =>
                    lines.TrueForAll(line => line == "" || line.Contains(separator, StringComparison.Ordinal))
                )
                .Append('\t')
                .First();
    }

    /// <summary>Enough for scoring, and safe from a quotation mark that is left open.</summary>
    private static string[] SplitRoughly(string line, char separator)
    {
        var isQuoted = false;
        var marked = string.Concat(line.Select(c => (isQuoted ^= c == '"') || c != separator ? c : '\0'));
        return
        [
            .. marked
                .Split('\0', FileLimits.Columns)
                .Select(cell => cell.Trim().Trim('"'))
                .Where(cell => separator != ' ' || cell != ""),
        ];
    }

    private static IEnumerable<Row> Rows(BoundedText text, char separator, ReadReport report)
    {
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.Outer,
            DisableColCountCheck = true,
        };
        var line = 1;
        T Guard<T>(Func<T> read)
        {
            try
            {
                return read();
            }
            catch (Exception error) when (error is NotSupportedException or InvalidDataException)
            {
                throw report.Error(line, "a quotation mark is left open here or just below.");
            }
        }

        using var owned = text;
        using var reader = Guard(() => options.From(text));
        Row? Next()
        {
            if (!reader.MoveNext())
            {
                return null;
            }

            var row = reader.Current;
            line = row.LineNumberFrom;
            var cells = new string[
                row.ColCount <= FileLimits.Columns
                    ? row.ColCount
                    : throw report.Error(line, $"the row has more than the limit of {FileLimits.Columns} cells.")
            ];
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = row[i].Span.Trim().ToString();
            }

            return row.Span.ContainsAny('\r', '\n') && Array.Exists(cells, SwallowsRows)
                ? throw new InvalidDataException()
                : new Row(line, separator == ' ' ? Array.FindAll(cells, cell => cell != "") : cells);
        }

        Func<Row?> next = Next;
        while (Guard(next) is { } row)
        {
            yield return row;
        }
    }

    /// <summary>A heading or a remark may have several lines, but they do not look like rows.</summary>
    private static bool SwallowsRows(string cell) =>
        cell.Split('\r', '\n').Skip(1).Any(line => line.Count(char.IsAsciiDigit) >= 6);
}
