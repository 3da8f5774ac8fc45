using System.CommandLine;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Host.Commands;

/// <summary>The unit in which an offline command works and prints.</summary>
internal sealed class WorkingUnit(bool isPercent)
{
    public string Name => isPercent ? FitDocument.Percent : FitDocument.Fraction;

    public double Factor => isPercent ? 100 : 1;

    public static Option<bool> Flag(Command command) =>
        command.Flag<bool>("--percent", "Work and print in percent, as the papers do.");

    public IEnumerable<Tick> Returns(FileSeries series) =>
        isPercent ? series.Returns.Select(tick => tick with { Return = Factor * tick.Return }) : series.Returns;
}
