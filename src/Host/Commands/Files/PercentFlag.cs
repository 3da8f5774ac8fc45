using System.CommandLine;
using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Host.Commands.Files;

/// <summary>The flag that chooses the unit in which a command works and prints.</summary>
internal sealed class PercentFlag(Command command)
{
    private readonly Option<bool> percent = command.Flag<bool>(
        "--percent",
        "Work and print in percent, as the papers do."
    );

    public WorkingUnit Unit(ParseResult parsed) => new(isPercent: parsed.GetValue(percent));
}
