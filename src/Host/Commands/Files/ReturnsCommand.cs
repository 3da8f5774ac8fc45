using System.CommandLine;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Host.Terminal;

namespace RegimeMonitor.Host.Commands.Files;

internal sealed class ReturnsCommand : MonitorCommand
{
    private readonly Argument<string> file;
    private readonly FileFlags fileFlags;
    private readonly PercentFlag percent;

    public ReturnsCommand()
        : base(
            "returns",
            "Print the log returns that a file gives, as tick lines.",
            "returns prices.csv --from 2020-01-01"
        )
    {
        file = this.FileArgument(FileFlags.FileHelp);
        fileFlags = new FileFlags(this);
        percent = new PercentFlag(this);
        this.AcceptJsonFlag();
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var unit = percent.Unit(parsed);
        var allSeries = fileFlags.Read(parsed, parsed.GetRequiredValue(file));
        JsonLines.Print(TimeOrder.Merge(allSeries.Select(unit.Returns)));
    }
}
