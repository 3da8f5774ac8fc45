using RegimeMonitor.Analysis.Files.Formats;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>Reads a file of prices or returns, whatever its format. docs/files.md has the rules.</summary>
internal static class MarketFile
{
    // As many days as there are from 1900 until well before the last date that can be written.
    private const int NumberedDays = 2_000_000;

    /// <summary>Stands in for the time of a row that has none: one day for each row, and one second once the days run out.</summary>
    public static DateTime TimeOfRow(int row) =>
        new DateTime(1900, 1, 1, 0, 0, 0, DateTimeKind.Utc)
            .AddDays(Math.Min(row, NumberedDays))
            .AddSeconds(Math.Max(0, row - NumberedDays));

    /// <param name="name">The file's name, which gives the symbol unless the file names its own.</param>
    /// <param name="open">Opens it from its start. It is called once if the stream cannot seek.</param>
    /// <param name="options">What the user has said about it.</param>
    /// <param name="report">Receives what was detected and skipped.</param>
    public static List<FileSeries> Read(string name, Func<Stream> open, ReadOptions options, ReadReport report)
    {
        var (found, areTicks) = Parse(name, open, options, report);
        var symbols = found.FindAll(quotes => quotes.All.Count > 0);
        var chosen =
            found.Count > 1 && options.Symbol is not null
                ? symbols.FindAll(quotes => quotes.Symbol == options.Symbol)
                : symbols;
        if (chosen.Count == 0 && symbols.Count > 0)
        {
            throw report.Error(
                $"there is no symbol {ReadReport.Quote(options.Symbol!)}. It has {ReadReport.Some(symbols.ConvertAll(quotes => ReadReport.Quote(quotes.Symbol)), 20)}."
            );
        }

        var all = chosen
            .ConvertAll(quotes =>
            {
                var symbol = Symbols.Problem(options.Symbol ?? quotes.Symbol) is { } problem
                    ? throw report.Error($"{problem}. Pass --symbol, or correct the file.")
                    : options.Symbol ?? quotes.Symbol;
                quotes.Arrange(options.Zone, areTicks, report);
                return new FileSeries(symbol.Trim(), quotes, options);
            })
            .FindAll(series => series.Count > 0);
        if (all.Count == 0)
        {
            throw report.Error(
                options.From is null && options.To is null
                    ? "it has no returns."
                    : "it has no returns between --from and --to."
            );
        }

        report.Summary =
            $"{all.Sum(series => series.Count)} {(options.Bar is { } bar ? $"{bar} " : "")}returns of {(all.Count == 1 ? all[0].Symbol : $"{all.Count} symbols")}, "
            + $"from {Times.Format(all.Min(series => series.From))} to {Times.Format(all.Max(series => series.Through))}";
        Anomalies.Report(all, report);
        if (options.GivenZone is null && chosen.Exists(HasSeveralRowsADay))
        {
            report.Warn(
                "the data is intraday and there is no --time-zone, so UTC is the zone of its days, its time-of-day profile and any time without an offset."
            );
        }

        return all;
    }

    private static bool HasSeveralRowsADay(Quotes quotes) =>
        quotes.All.Zip(quotes.All.Skip(1)).Count(pair => pair.First.Time.Date == pair.Second.Time.Date) * 3
        > quotes.All.Count;

    private static (List<Quotes> Found, bool AreTicks) Parse(
        string name,
        Func<Stream> open,
        ReadOptions options,
        ReadReport report
    )
    {
        using var spool = new Spool();
        using (var first = open())
        {
            open = first.CanSeek ? open : spool.Copy(first)!;
        }

        try
        {
            var source = Archives.Unpack(new Source(name, open), spool, options, report);
            var symbol = Path.GetFileNameWithoutExtension(source.Name);
            if (Archives.IsWorkbook(source))
            {
                return (Table.Read(Workbook.Read(source, options.Symbol, report), symbol, options, report), false);
            }

            var encoding = TextEncodings.Detect(source, report);
            var head = encoding.GetString(source.Head(1 << 16)).TrimStart('\uFEFF');
            return
                options is { Columns: [], TimeColumn: null, SymbolColumn: null, DateFormat: null }
                && TickLines.Begin(head)
                ? (TickLines.Read(source, encoding, symbol, options, report), true)
                : (
                    Table.Read(
                        JsonRecords.Begins(head)
                            ? JsonRecords.Read(source, encoding, options.Symbol, report)
                            : DelimitedText.Read(source, encoding, report),
                        symbol,
                        options,
                        report
                    ),
                    false
                );
        }
        catch (InvalidDataException error)
        {
            throw report.Error($"the archive is damaged or cut short ({error.Message.TrimEnd('.')}).");
        }
        catch (InvalidOperationException error)
            when (error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true)
        {
            throw report.Error("a JSON string in it is not valid Unicode.");
        }
    }
}
