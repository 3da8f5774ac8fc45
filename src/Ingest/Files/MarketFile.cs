using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Ingest.Files;

/// <summary>Reads a file of prices or returns: CSV with a header, or tick lines.</summary>
internal static class MarketFile
{
    /// <summary>Stands in for the time of a row that has none: one day for each row.</summary>
    public static DateTime TimeOfRow(int row) => new DateTime(1900, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddDays(row);

    /// <param name="text">The file's content.</param>
    /// <param name="defaultSymbol">For a file that names none.</param>
    /// <param name="options">What the user has said about it.</param>
    /// <param name="report">Receives what was detected and skipped.</param>
    public static List<Series> Read(string text, string defaultSymbol, ReadOptions options, ReadReport report)
    {
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw report.Error("this is not text in UTF-8, or in UTF-16 with a byte-order mark. Save it as CSV.");
        }

        var ticks = text.AsSpan().TrimStart() switch
        {
            [] => throw report.Error("the file is empty."),
            ['{', ..] => TickLines.Read(text, defaultSymbol, options, report),
            _ => CsvPrices.Read(text, defaultSymbol, options, report),
        };
        var symbols = ticks.GroupBy(tick => tick.Symbol).ToList();
        var chosen = symbols.Count > 1 && options.Symbol is not null ? symbols.FindAll(group => group.Key == options.Symbol) : symbols;
        if (chosen.Count == 0 && symbols.Count > 0)
        {
            throw report.Error($"there is no symbol {ReadReport.Quote(options.Symbol!)}. It has {string.Join(", ", symbols.Take(20).Select(group => ReadReport.Quote(group.Key)))}.");
        }

        var series = chosen.ConvertAll(group => Symbols.Problem(options.Symbol ?? group.Key) is { } problem
            ? throw report.Error($"{problem}. Pass --symbol, or correct the file.")
            : Series.Of(options.Symbol ?? group.Key, group, options, report));
        if (series.TrueForAll(one => one.Returns.Count == 0))
        {
            throw report.Error(options.From is null && options.To is null ? "it has no returns." : "it has no returns between --from and --to.");
        }

        var returns = series.SelectMany(one => one.Returns).ToList();
        report.Note($"{returns.Count} returns of {(series.Count == 1 ? series[0].Symbol : $"{series.Count} symbols")}, "
            + $"from {Times.Format(returns.Min(tick => tick.Time))} to {Times.Format(returns.Max(tick => tick.Time))}");
        return series.FindAll(one => one.Returns.Count > 0);
    }
}
