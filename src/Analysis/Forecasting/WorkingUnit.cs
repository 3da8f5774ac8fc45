using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>The unit in which a file's returns are modelled and printed: fractions, or percent.</summary>
internal sealed class WorkingUnit(bool isPercent)
{
    public string Name => isPercent ? FitDocument.Percent : FitDocument.Fraction;

    /// <summary>What turns a fraction into this unit.</summary>
    public double Factor => isPercent ? 100 : 1;

    /// <summary>The returns of the series, in this unit.</summary>
    public IEnumerable<Tick> Returns(FileSeries series) =>
        isPercent
            ? series.Returns.Select(tick => tick with { Return = Factor * tick.Return, Range = Factor * tick.Range })
            : series.Returns;
}
