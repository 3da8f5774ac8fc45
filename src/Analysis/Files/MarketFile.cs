using RegimeMonitor.Analysis.Files.Formats;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Files;

/// <summary>Reads a file of prices or returns, whatever its format. docs/files.md has the rules.</summary>
internal static class MarketFile
{
    private const int MostSymbolsShown = 20;

    /// <summary>A series for each symbol that has returns. There is at least one.</summary>
    /// <param name="name">The file's name, which gives the symbol unless the file names its own.</param>
    /// <param name="open">Opens the file at its start. It is called only once if the stream cannot seek.</param>
    /// <param name="options">What the user has said about the file.</param>
    /// <param name="report">Receives what was detected and skipped.</param>
    /// <exception cref="InputException">The file is damaged, or it cannot be read without a guess.</exception>
    public static List<FileSeries> Read(string name, Func<Stream> open, ReadOptions options, ReadReport report)
    {
        var content = FileContent.Read(new Source(name, open), options, report);
        var chosen = Choose(content.BySymbol, options.Symbol, report);
        var all = new List<FileSeries>();
        foreach (var quotes in chosen)
        {
            var symbol = CheckSymbol(options.Symbol ?? quotes.Symbol, report);
            var ofSymbol = options.For(symbol);
            quotes.Arrange(ofSymbol.Hours, content.AreTicks, report);
            if (FileSeries.Derive(symbol, quotes, ofSymbol) is { } series)
            {
                all.Add(series);
            }
        }

        if (all.Count == 0)
        {
            throw report.Error(options.HasRange ? "it has no returns between --from and --to." : "it has no returns.");
        }

        report.Summary = Summarize(all, options.Bar);
        Anomalies.Report(all, report);
        if (all.Exists(series => series.Zone is null) && chosen.Exists(quotes => quotes.IsIntraday()))
        {
            report.Warn(
                "the data is intraday and there is no --time-zone, so UTC is the zone of its days, "
                    + "its time-of-day profile and any time without an offset."
            );
        }

        return all;
    }

    /// <summary>The symbols that have quotes. Where the file has several, the user may have asked for one.</summary>
    private static List<Quotes> Choose(List<Quotes> found, string? wanted, ReadReport report)
    {
        var filled = found.FindAll(quotes => quotes.All.Count > 0);
        if (wanted is null || found.Count == 1 || filled.Count == 0)
        {
            return filled;
        }

        var chosen = filled.FindAll(quotes => quotes.Symbol == wanted);
        if (chosen.Count == 0)
        {
            var symbols = ReadReport.Some(
                filled.ConvertAll(quotes => ReadReport.Quote(quotes.Symbol)),
                MostSymbolsShown
            );
            throw report.Error($"there is no symbol {ReadReport.Quote(wanted)}. It has {symbols}.");
        }

        return chosen;
    }

    private static string CheckSymbol(string symbol, ReadReport report)
    {
        if (Symbols.Problem(symbol) is { } problem)
        {
            throw report.Error($"{problem}. Pass --symbol, or correct the file.");
        }

        return symbol.Trim();
    }

    private static string Summarize(List<FileSeries> all, Bar? bar)
    {
        var returns = Plural.Of(all.Sum(series => series.Count), bar is null ? "return" : $"{bar} return");
        var symbols = all.Count == 1 ? all[0].Symbol : Plural.Of(all.Count, "symbol");
        var from = Times.Format(all.Min(series => series.From));
        var through = Times.Format(all.Max(series => series.Through));
        return $"{returns} of {symbols}, from {from} to {through}";
    }
}
