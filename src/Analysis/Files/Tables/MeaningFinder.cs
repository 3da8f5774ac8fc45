using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>
/// Decides whether a table holds prices or returns: by the user's word, else by the header, else by the numbers. It
/// refuses what the numbers contradict. All series are judged together, since a riskless return is never negative.
/// </summary>
/// <param name="layout">The table's columns.</param>
/// <param name="series">The values of each of the layout's sources.</param>
/// <param name="hasPercentSigns">Whether any of their cells has a percent sign.</param>
/// <param name="options">What the user has said.</param>
/// <param name="report">Receives the warnings, and makes the errors.</param>
internal sealed class MeaningFinder(
    TableLayout layout,
    List<List<double>> series,
    bool hasPercentSigns,
    ReadOptions options,
    ReadReport report
)
{
    private readonly ValueSample sample = ValueSample.Of(series);
    private readonly Role? role = layout.Sources[0].Role;
    private readonly string title = layout.Sources.Count > 1 ? "the table" : layout.Sources[0].Title;

    /// <summary>Whether more than a tenth of the values are negative. A column named as a price may have one.</summary>
    private bool IsOftenNegative => sample.Negatives > Math.Max(sample.Count / 10, role.IsPrice() ? 1 : 0);

    public Meaning Find()
    {
        var kind = options.Values ?? KindByHeader() ?? KindByNumbers();
        if (kind == ValueKind.Prices)
        {
            CheckPrices();
            return new Meaning(kind, Unit: null);
        }

        var unit = FindUnit();
        CheckReturns(unit);
        return new Meaning(kind, unit);
    }

    private ValueKind? KindByHeader() =>
        role switch
        {
            _ when role.IsPrice() => ValueKind.Prices,
            Role.LogReturn => ValueKind.Returns,
            Role.SimpleReturn => ValueKind.SimpleReturns,
            Role.Return => hasPercentSigns ? ValueKind.SimpleReturns : ValueKind.Returns,
            _ => null,
        };

    private ValueKind KindByNumbers()
    {
        if (!hasPercentSigns)
        {
            return IsOftenNegative ? ValueKind.Returns : ValueKind.Prices;
        }

        if (sample.IsLarge && sample.IsAlwaysPositive)
        {
            throw report.Error(
                $"{title} is in percent and always positive, so it may hold yields or returns. "
                    + "Pass --values prices or --values simple-returns."
            );
        }

        return ValueKind.SimpleReturns;
    }

    private InputUnit? FindUnit()
    {
        if (hasPercentSigns)
        {
            return InputUnit.Percent;
        }

        if (options.Unit is not null)
        {
            return options.Unit;
        }

        return title.Contains('%', StringComparison.Ordinal) ? InputUnit.Percent : null;
    }

    private void CheckPrices()
    {
        RefuseGainsAsPrices();
        if (PricePath.ScattersAroundOne(series[0]))
        {
            report.Warn(
                $"{title} scatters around 1 and does not wander as a price does. "
                    + "If it holds gross returns, subtract 1 and pass --values simple-returns."
            );
        }

        if (IsOftenNegative)
        {
            throw report.Error(
                $"{title} is often negative, so it cannot hold prices. "
                    + "Pass --values returns or --values simple-returns."
            );
        }

        RefuseMixedSymbols();
    }

    /// <summary>Returns that are mostly gains pass for prices, but they leap from each to the next.</summary>
    private void RefuseGainsAsPrices()
    {
        var isGuess = options.Values is null && !role.IsPrice();
        var couldBeReturns = sample.TypicalSize < 1 || sample.IsLarge || sample.Negatives > 0;
        var isOneSymbol = layout.Keys.Symbol is null;
        if (isGuess && couldBeReturns && isOneSymbol && PricePath.Leaps(series[0]))
        {
            throw report.Error(
                $"{title} leaps too much to hold prices. "
                    + "Pass --values returns, --values simple-returns or --values prices."
            );
        }
    }

    /// <summary>Prices also leap where several symbols alternate and their column was not recognized.</summary>
    private void RefuseMixedSymbols()
    {
        var isOneSeries = layout.Keys.Symbol is null && series.Count == 1;
        if (isOneSeries && PricePath.Leaps(series[0]) && layout.Columns.Find(CouldHoldSymbols) is { } symbols)
        {
            throw report.Error(
                $"the prices leap from row to row, so {symbols.Title} may tell several symbols apart. "
                    + "If so, pass --symbol-column."
            );
        }
    }

    private bool CouldHoldSymbols(Column column) =>
        !layout.Keys.IsDateOrClock(column) && column.IsText && column.Cells.Distinct().Count() > 1;

    private void CheckReturns(InputUnit? unit)
    {
        // A rate of interest in percent is always positive too, and is no price.
        var couldBeRate =
            hasPercentSigns || (unit == InputUnit.Percent && sample.TypicalSize <= ValueSample.LargestInPercent);
        if (!couldBeRate)
        {
            sample.RefusePricesAsReturns(title, report);
        }

        if (unit is null && sample.LooksLikePercent)
        {
            throw report.Error(
                $"the returns in {title} are typically {sample.TypicalSize:G2} in size, which looks like percent. "
                    + "Pass --input-unit percent or --input-unit fraction."
            );
        }
    }
}
