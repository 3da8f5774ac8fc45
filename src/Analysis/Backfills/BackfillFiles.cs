using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Backfills;

/// <summary>The series of a backfill's files, by symbol. One symbol may be spread over files, as by year.</summary>
internal sealed class BackfillFiles
{
    private readonly SortedDictionary<string, List<Piece>> bySymbol = new(StringComparer.Ordinal);

    public IEnumerable<string> Symbols => bySymbol.Keys;

    /// <exception cref="InputException">Another file has the same symbol for the same time.</exception>
    public void Add(string path, FileSeries series)
    {
        if (!bySymbol.TryGetValue(series.Symbol, out var pieces))
        {
            pieces = [];
            bySymbol[series.Symbol] = pieces;
        }

        var piece = new Piece(path, series, From: series.Ticks.First().Time);
        if (pieces.Find(piece.Overlaps) is { } other)
        {
            throw new InputException(
                $"{other.Path} and {path} both have {series.Symbol} for the same time. Leave one of them out."
            );
        }

        pieces.Add(piece);
    }

    /// <summary>The symbol's ticks in time order, or none if no file has it.</summary>
    public IEnumerable<Tick> TicksOf(string symbol) =>
        PiecesOf(symbol).OrderBy(piece => piece.From).SelectMany(piece => piece.Series.Ticks);

    /// <summary>The time of the symbol's last tick.</summary>
    public DateTime Through(string symbol) => PiecesOf(symbol).Max(piece => piece.Series.Through);

    private List<Piece> PiecesOf(string symbol) => bySymbol.GetValueOrDefault(symbol) ?? [];

    private sealed record Piece(string Path, FileSeries Series, DateTime From)
    {
        /// <summary>A file may begin with the price on which the one before it ended.</summary>
        public bool Overlaps(Piece other) =>
            From == other.From || (From < other.Series.Through && other.From < Series.Through);
    }
}
