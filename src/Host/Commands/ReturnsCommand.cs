using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Host.Terminal;

namespace RegimeMonitor.Host.Commands;

internal sealed class ReturnsCommand : MonitorCommand
{
    public ReturnsCommand()
        : base(
            "returns",
            "Print the log returns that a file gives, as tick lines.",
            "returns prices.csv --from 2020-01-01"
        )
    {
        var file = this.FileArgument(FileFlags.FileHelp);
        var reading = new FileFlags(this);
        var percent = WorkingUnit.Flag(this);
        this.AcceptJsonFlag();
        SetAction(parsed =>
        {
            var unit = new WorkingUnit(parsed.GetValue(percent));
            JsonLines.Print(TimeOrder.Merge(reading.Read(parsed, parsed.GetRequiredValue(file)).Select(unit.Returns)));
        });
    }
}
