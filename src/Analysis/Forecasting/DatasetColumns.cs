using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>The series of one or two files, sorted by the part that they play in a model.</summary>
/// <param name="Members">The series that are modelled. There is at least one.</param>
/// <param name="Factors">The series that explain them.</param>
/// <param name="RiskFree">The rate that is subtracted from the members' returns, if there is one.</param>
internal sealed record DatasetColumns(List<FileSeries> Members, List<FileSeries> Factors, RiskFreeRate? RiskFree)
{
    private const int MostSymbolsInAnError = 20;

    public static DatasetColumns Read(DatasetRequest request)
    {
        var main = ReadMainFile(request);
        var side = ReadFactorFile(request) ?? main;

        var factors = ChooseFactors(request, side);
        var members = ChooseMembers(request, main);
        var riskFree = request.RiskFree is { } name
            ? new RiskFreeRate(name, request.Unit.Returns(Find(name, side, request)))
            : null;
        return new DatasetColumns(members, factors, riskFree);
    }

    /// <summary>Reads every symbol, since the one that the user has chosen may need others as its factors.</summary>
    private static List<FileSeries> ReadMainFile(DatasetRequest request)
    {
        var options = request.Options with { Symbol = null };
        var wouldLeaveOutSideColumns = options.Columns is not [] && request.FactorFile is null;
        if (wouldLeaveOutSideColumns)
        {
            options = options with { Columns = [.. options.Columns, .. request.SideColumns] };
        }

        return request.File.Read(options);
    }

    private static List<FileSeries>? ReadFactorFile(DatasetRequest request)
    {
        var names = request.Factors is [] ? [] : request.SideColumns;
        return request.FactorFile?.Read(names, request.Options);
    }

    /// <summary>A file of factors is taken whole, unless some of its columns are named.</summary>
    private static List<FileSeries> ChooseFactors(DatasetRequest request, List<FileSeries> side)
    {
        if (request is { FactorFile: not null, SideColumns: [] })
        {
            return side;
        }

        return [.. request.Factors.Select(name => Find(name, side, request))];
    }

    private static List<FileSeries> ChooseMembers(DatasetRequest request, List<FileSeries> main)
    {
        var candidates = request.FactorFile is null
            ? main.FindAll(series => !request.SideColumns.Contains(series.Symbol))
            : main;
        if (candidates is [])
        {
            throw new InputException("The file has nothing but the factors.");
        }

        // The user's symbol selects a series if it can. Otherwise it only gives the dataset its name.
        if (request.Options.Symbol is { } symbol)
        {
            SymbolFlag.Check(symbol);
            if (TryFind(symbol, candidates) is { } selected)
            {
                return [selected];
            }
        }

        return MembersAsFitted(request, candidates) ?? candidates;
    }

    /// <summary>The members of the given parameters in their order, or null unless the file has them all.</summary>
    private static List<FileSeries>? MembersAsFitted(DatasetRequest request, List<FileSeries> candidates)
    {
        if (!request.IsPortfolio || request.Fitted is not { Members: var names })
        {
            return null;
        }

        var found = names.Select(name => TryFind(name, candidates)).OfType<FileSeries>().ToList();
        return found.Count == names.Count ? found : null;
    }

    private static FileSeries Find(string name, List<FileSeries> side, DatasetRequest request)
    {
        if (TryFind(name, side) is { } found)
        {
            return found;
        }

        var file = request.FactorFile?.File ?? request.File;
        var symbols = string.Join(", ", side.Take(MostSymbolsInAnError).Select(series => series.Symbol));
        var advice = request.FactorFile is null ? " Pass --factors, or name the other columns with --column." : "";
        throw new InputException($"{file.Path} has no column or symbol '{name}'. It gave {symbols}.{advice}");
    }

    private static FileSeries? TryFind(string symbol, List<FileSeries> all) =>
        all.Find(series => series.Symbol == symbol);
}
