using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>Makes datasets of the user's files: one for each symbol, or one for a portfolio of them all.</summary>
/// <param name="request">What to read.</param>
/// <param name="warn">Is given each warning as a sentence.</param>
internal sealed class DatasetReader(DatasetRequest request, Action<string> warn)
{
    private ReadOptions Options => request.Options;

    /// <summary>For work that can take only one dataset.</summary>
    public Dataset ReadOne()
    {
        var all = ReadAll();
        if (all is not [var only])
        {
            throw new InputException(
                $"The file has {Plural.Of(all.Count, "symbol")}. "
                    + $"Choose one with --symbol, such as --symbol {all[0].Symbol}, "
                    + "or combine them with --weights or --model panel."
            );
        }

        return only;
    }

    public List<Dataset> ReadAll()
    {
        if (!request.CombinesColumns)
        {
            var all = request.File.Read(Options);
            return all.ConvertAll(series => OfOneSeries(series.Symbol, request.Unit.Returns(series)));
        }

        var columns = DatasetColumns.Read(request);
        if (columns.Members is [var only])
        {
            return [Combine(Options.Symbol ?? only.Symbol, columns)];
        }

        if (request.IsPortfolio)
        {
            return [Combine(Options.Symbol ?? request.File.Stem, columns)];
        }

        return columns.Members.ConvertAll(member => Combine(member.Symbol, columns with { Members = [member] }));
    }

    private Dataset OfOneSeries(string name, IEnumerable<Tick> returns) =>
        new(name, returns.Select(Finished.Of), Basket: null, Options.Bar, Options.GivenZone);

    private Dataset Combine(string name, DatasetColumns columns)
    {
        var basket = BasketOf(columns);
        var members = columns.Members.ConvertAll(member => ExcessReturns(member, columns.RiskFree));
        if (basket is { Weights: [1], Factors: [] })
        {
            return OfOneSeries(name, members[0]);
        }

        var factors = columns.Factors.Select(request.Unit.Returns);
        var data = Dataset.Join(name, basket, [.. members, .. factors], Options);
        CheckOverlap(data, basket);
        return data;
    }

    private IEnumerable<Tick> ExcessReturns(FileSeries member, RiskFreeRate? riskFree)
    {
        var returns = request.Unit.Returns(member);
        return riskFree is null ? returns : returns.Select(riskFree.SubtractFrom);
    }

    private Basket BasketOf(DatasetColumns columns)
    {
        var members = columns.Members.ConvertAll(series => series.Symbol);
        var factors = columns.Factors.ConvertAll(series => series.Symbol);
        var weights = request.Weights?.Value ?? WeightsAsFitted(members);
        try
        {
            return new Basket(members, factors, weights);
        }
        catch (ModelException error)
        {
            throw new InputException($"The columns make no basket: {error.Message}.");
        }
    }

    /// <summary>The weights of the given parameters, if those were fitted to the same members.</summary>
    private IReadOnlyList<double>? WeightsAsFitted(List<string> members)
    {
        var fitted = request.Fitted;
        return fitted is not null && fitted.Members.SequenceEqual(members) ? fitted.Weights : null;
    }

    /// <summary>Columns that are stamped differently would otherwise give a model of a few rows, or of gaps.</summary>
    private void CheckOverlap(Dataset data, Basket basket)
    {
        var rows = data.Observations;
        var lackingAFactor = rows.Count(row => row.LacksFactor);
        var lackingAMember = rows.Count(row => row.LacksMember);
        if (lackingAFactor == rows.Length || lackingAMember == rows.Length)
        {
            throw new InputException(
                $"No return of {basket.Members[0]} has the same time as one of every other column. "
                    + "If they are stamped at different times of day, pass --bar 1d."
            );
        }

        var allRows = Plural.Of(rows.Length, "row");
        if (lackingAFactor > 0)
        {
            warn($"{data.Symbol}: {lackingAFactor} of {allRows} lack a factor, and get no figures.");
        }

        if (lackingAMember > 0)
        {
            warn($"{data.Symbol}: {lackingAMember} of {allRows} lack a member.");
        }
    }
}
