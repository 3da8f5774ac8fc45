using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>What one model is given from files: a symbol's returns, or a basket's rows. They are made as they are read.</summary>
/// <param name="Symbol">Its name.</param>
/// <param name="Rows">In the working unit.</param>
/// <param name="Basket">Set where there are several members, or any factors.</param>
/// <param name="Bar">If one was asked for.</param>
/// <param name="Zone">The exchange's, if it was given.</param>
internal sealed record Dataset(string Symbol, IEnumerable<Finished> Rows, Basket? Basket, Bar? Bar, TimeZoneInfo? Zone)
{
    public Observation[] Observations => field ??= [.. Rows.Select(row => row.Observation)];

    /// <summary>Joins the columns as the stream joins a basket's ticks.</summary>
    public static Dataset Join(string name, Basket basket, IEnumerable<IEnumerable<Tick>> columns, ReadOptions options)
    {
        IEnumerable<Finished> Rows()
        {
            var rows = new BasketRows(basket, options.Bar, options.Zone);
            var ticks = FileSeries.Merge(
                columns.Zip(basket.Members.Concat(basket.Factors), (column, member) =>
                    column.Select(tick => tick with { Member = member })
                )
            );
            foreach (
                var row in ticks.SelectMany(tick =>
                    rows.Check(tick) is null ? rows.Accept(tick, default) : throw Crowded(tick)
                )
            )
            {
                yield return row;
            }

            foreach (var row in rows.CloseThrough(DateTime.MaxValue))
            {
                yield return row;
            }
        }

        return new(name, Rows(), basket, options.Bar, options.GivenZone);
    }

    /// <summary>The states that the stream would publish under these parameters.</summary>
    public IEnumerable<RegimeState> States(FitDocument parameters, FilterRules rules)
    {
        var forecaster = new Forecaster(parameters, rules with { Basket = Basket });
        return Rows.Select(
            (row, index) => forecaster.Complete(Forecaster.Begin(Symbol, new StateId(0, index + 1), row, Bar, Basket))
        );
    }

    public RegimeState LastState(FitDocument parameters)
    {
        var forecaster = new Forecaster(parameters, new FilterRules { Basket = Basket });
        forecaster.RunOver(Observations.AsSpan(..^1));
        return forecaster.Complete(
            Forecaster.Begin(Symbol, new StateId(0, Observations.Length), Rows.Last(), Bar, Basket)
        );
    }

    private static InputException Crowded(Tick tick) =>
        new(
            $"{tick.Member} has several returns at {Times.Format(tick.Time)}, which cannot be matched with the other columns. Pass --bar."
        );
}
