using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>What one model is given from files: a symbol's returns, or a basket's rows.</summary>
/// <param name="Symbol">The name of the symbol or the basket.</param>
/// <param name="Rows">In the working unit. They are made as they are read, so that a long file needs no copy.</param>
/// <param name="Basket">Set where there are several members, or any factors.</param>
/// <param name="Bar">The length of the bars, if bars were asked for.</param>
/// <param name="Zone">The exchange's time zone, if it was given.</param>
internal sealed record Dataset(string Symbol, IEnumerable<Finished> Rows, Basket? Basket, Bar? Bar, TimeZoneInfo? Zone)
{
    public Observation[] Observations => field ??= [.. Rows.Select(row => row.Observation)];

    /// <summary>Joins the members' and then the factors' returns, as the stream joins a basket's ticks.</summary>
    public static Dataset Join(
        string name,
        Basket basket,
        IEnumerable<IEnumerable<Tick>> columns,
        ReadOptions options
    ) => new(name, RowsOf(basket, columns, options.ForTicks()), basket, options.Bar, options.GivenZone);

    /// <summary>The states that the stream would publish under these parameters.</summary>
    public IEnumerable<RegimeState> States(FitDocument parameters, FilterRules rules)
    {
        var forecaster = new Forecaster(parameters, rules with { Basket = Basket });
        return Rows.Select((row, index) => forecaster.Complete(Begin(index, row)));
    }

    public RegimeState LastState(FitDocument parameters)
    {
        var forecaster = new Forecaster(parameters, new FilterRules { Basket = Basket });
        forecaster.RunOver(Observations.AsSpan(..^1));
        return forecaster.Complete(Begin(Observations.Length - 1, Rows.Last()));
    }

    /// <summary>The state of the row at an index, as yet without figures. A file has the one epoch 0.</summary>
    public RegimeState Begin(int index, Finished row) =>
        Forecaster.Begin(Symbol, new StateId(Epoch: 0, index + 1), row, Bar, Basket);

    /// <summary>The rows of the members' and then the factors' returns.</summary>
    public static IEnumerable<Finished> RowsOf(Basket basket, IEnumerable<IEnumerable<Tick>> columns, TickRules rules)
    {
        var names = basket.Members.Concat(basket.Factors);
        var labelled = columns.Zip(names, (column, member) => column.Select(tick => tick with { Member = member }));
        var rows = new BasketRows(basket, rules);
        foreach (var tick in TimeOrder.Merge(labelled))
        {
            if (rows.Check(tick) is not null)
            {
                throw new InputException(
                    $"{tick.Member} has several returns at {Times.Format(tick.Time)}, "
                        + "which cannot be matched with the other columns. Pass --bar."
                );
            }

            foreach (var row in rows.Accept(tick, arrivedAt: default))
            {
                yield return row;
            }
        }

        foreach (var row in rows.CloseThrough(DateTime.MaxValue))
        {
            yield return row;
        }
    }
}
