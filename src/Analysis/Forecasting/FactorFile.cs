using RegimeMonitor.Analysis.Files;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>A second file, which holds the factors and perhaps the risk-free rate.</summary>
/// <param name="File">The file.</param>
/// <param name="Values">What it holds, or null if that is as in the main file.</param>
/// <param name="Unit">The unit of its returns, or null if that is as in the main file.</param>
internal sealed record FactorFile(ISeriesFile File, ValueKind? Values, InputUnit? Unit)
{
    /// <summary>Reads it for the dates and bars of the main file.</summary>
    /// <param name="names">Names of columns or, failing that, of symbols. With none, all of the file is read.</param>
    /// <param name="main">How the main file is read.</param>
    public List<FileSeries> Read(IReadOnlyList<string> names, ReadOptions main)
    {
        var options = new ReadOptions
        {
            From = main.From,
            To = main.To,
            Bar = main.Bar,
            GivenZone = main.GivenZone,
            Values = Values ?? main.Values,
            Unit = Unit ?? main.Unit,
        };
        try
        {
            return ReadColumns(names, options);
        }
        catch (InputException error)
        {
            return TryReadSymbols(names, options) ?? throw new InputException(WithFactorFlags(error.Message));
        }
    }

    private List<FileSeries> ReadColumns(IReadOnlyList<string> names, ReadOptions options)
    {
        // A lone column would otherwise be named after the file.
        var symbol = names is [var only] ? only : null;
        return File.Read(options with { Columns = names, Symbol = symbol });
    }

    /// <summary>All of the file's series if it has these symbols among them, and otherwise null.</summary>
    private List<FileSeries>? TryReadSymbols(IReadOnlyList<string> names, ReadOptions options)
    {
        if (names is [] || !File.CanBeReadTwice)
        {
            return null;
        }

        try
        {
            var all = File.Read(options);
            var missing = names.Except(all.Select(series => series.Symbol));
            return missing.Any() ? null : all;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The reader's advice names the flags of the main file, and this file has flags of its own.</summary>
    private static string WithFactorFlags(string message) =>
        message
            .Replace("--values", "--factor-values", StringComparison.Ordinal)
            .Replace("--input-unit", "--factor-unit", StringComparison.Ordinal)
            .Replace("--column", "--factor", StringComparison.Ordinal);
}
