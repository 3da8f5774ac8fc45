using System.CommandLine;
using RegimeMonitor.Ingest.Files;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Host.Commands;

/// <summary>The unit in which an offline command works and prints.</summary>
internal sealed class WorkingUnit(bool isPercent)
{
    public string Name => isPercent ? FitDocument.Percent : FitDocument.Fraction;

    public double Factor => isPercent ? 100 : 1;

    public static Option<bool> Flag(Command command) =>
        command.Flag<bool>("--percent", "Work and print in percent, as the papers do.");

    public IEnumerable<Tick> Returns(Series series) =>
        isPercent ? series.Returns.Select(tick => tick with { Return = Factor * tick.Return }) : series.Returns;
}
