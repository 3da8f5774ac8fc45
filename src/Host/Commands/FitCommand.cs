using System.CommandLine;
using System.Text;
using RegimeMonitor.Filter;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Host.Commands;

internal sealed class FitCommand : MonitorCommand
{
    private readonly Argument<string> file;
    private readonly FitFlags model;
    private readonly FileFlags reading;
    private readonly Option<bool> percent;
    private readonly Option<bool> json;
    private readonly Option<string?> output;

    public FitCommand()
        : base("fit", "Estimate a model's parameters by maximum likelihood.", "fit prices.csv --to 2006-12-29 --percent --out parameters.json")
    {
        file = this.FileArgument(FileFlags.FileHelp);
        model = new FitFlags(this);
        output = this.Flag<string?>("--out", "Also write the fit as JSON, for --parameters and push.", "FILE");
        json = this.Flag<bool>("--json", "Print JSON instead of a table.");
        percent = WorkingUnit.Flag(this);
        reading = new FileFlags(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var all = reading.Read(parsed, parsed.GetRequiredValue(file));
        var series = all is [var only] ? only : throw new InputException($"The file has {all.Count} symbols. Choose one with --symbol, such as --symbol {all[0].Symbol}.");
        var unit = new WorkingUnit(parsed.GetValue(percent));
        var (fit, document) = model.Fit(parsed, series, unit);

        var (forecaster, values) = (new Forecaster(document, TailRisk.DefaultLevel), unit.Values(series));
        forecaster.RunOver(values.AsSpan(..^1));
        document = document with { Symbol = series.Symbol, State = forecaster.Complete(Forecaster.Begin(unit.Returns(series).Last(), new StateId(0, values.Length), series.Bar)) };

        if (parsed.GetValue(json))
        {
            JsonLines.Print([document]);
        }
        else
        {
            FitTable.Print(fit, document, unit.Factor);
        }

        if (parsed.GetValue(output) is { } path)
        {
            UserFile.WriteText(path, Encoding.UTF8.GetString(document.Encode()) + "\n");
        }
    }
}
