using System.CommandLine;
using RegimeMonitor.Filter;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Ingest.Files;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Host.Commands;

internal sealed class FilterCommand : MonitorCommand
{
    private readonly Argument<string> file;
    private readonly Option<string?> parameters;
    private readonly Option<double?> level;
    private readonly Option<bool> percent;
    private readonly FitFlags model;
    private readonly FileFlags reading;

    public FilterCommand()
        : base("filter", "Print the state lines that the stream would publish for a file.", "filter prices.csv --parameters parameters.json")
    {
        file = this.FileArgument(FileFlags.FileHelp);
        parameters = this.Flag<string?>("--parameters", "The parameters to use. Default: fit the file first.", "FILE");
        level = this.Flag("--level", "The tail probability of VaR and CTE. Default: 0.01.", SymbolSettings.LevelSyntax);
        percent = WorkingUnit.Flag(this);
        model = new FitFlags(this);
        reading = new FileFlags(this);
        this.AcceptJsonFlag();
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var unit = new WorkingUnit(parsed.GetValue(percent));
        var given = parsed.GetValue(parameters) is { } path ? ParameterFile.Load(path).Fit.In(unit.Name) : null;
        if (given is not null && model.AreGiven(parsed))
        {
            throw new InputException("--parameters already fixes the model. Leave out --model, --errors, --endogeneity, --mean and --no-profile.");
        }

        FitDocument FitFirst(Series series)
        {
            Console.Error.WriteLine($"{series.Symbol}: no --parameters, so fitting on the whole file first. The parameters have then seen later returns.");
            return model.Fit(parsed, series, unit).Document;
        }

        var all = reading.Read(parsed, parsed.GetRequiredValue(file));
        if (given?.Misfit(all[0].Bar) is { } misfit)
        {
            throw new InputException($"{parsed.GetValue(parameters)}: {misfit}.");
        }

        if (given?.Bar is { } fitted && Bar.Infer([.. all[0].Returns.Take(10_000).Select(tick => new TimedReturn(tick.Time, 0))]) is { } found && found != fitted)
        {
            Console.Error.WriteLine($"warning: the parameters were fitted on {fitted} returns, and these seem to be {found} apart.");
        }

        var forecasters = all.ToDictionary(series => series.Symbol, series => new Forecaster(given ?? FitFirst(series), parsed.GetValue(level) ?? TailRisk.DefaultLevel));
        var counts = all.ToDictionary(series => series.Symbol, _ => 0L);
        JsonLines.Print(Series.Merge(all.Select(unit.Returns)).Select(tick => forecasters[tick.Symbol].Complete(Forecaster.Begin(tick, new StateId(0, ++counts[tick.Symbol]), all[0].Bar))));
    }
}
