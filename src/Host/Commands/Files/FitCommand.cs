using System.CommandLine;
using System.Text;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Commands.Files;

internal sealed class FitCommand : MonitorCommand
{
    private readonly FitFlags fitFlags;
    private readonly BootstrapFlags bootstrapFlags;
    private readonly Option<string?> initial;
    private readonly Option<string?> output;
    private readonly Option<bool> json;
    private readonly DataFlags dataFlags;

    public FitCommand()
        : base(
            "fit",
            "Estimate a model's parameters by maximum likelihood.",
            "fit prices.csv --to 2006-12-29 --percent --out parameters.json"
        )
    {
        fitFlags = new FitFlags(this);
        bootstrapFlags = new BootstrapFlags(this, "standard errors. Default: those of the observed information");
        initial = this.Flag<string?>(
            "--initial",
            "Climb from these parameters alone, to the maximum nearest to them.",
            "FILE"
        );
        output = this.Flag<string?>("--out", "Also write the fit as JSON, for --parameters and push.", "FILE");
        json = this.Flag<bool>("--json", "Print JSON instead of a table.");
        dataFlags = new DataFlags(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var options = fitFlags.Options(parsed);
        var unit = dataFlags.Unit(parsed);
        var data = dataFlags.ReadOne(parsed, options.IsJoint);

        var fitter = new DatasetFitter(data);
        var plain = fitter.FitFrom(InitialParameters(parsed, unit), options);
        var bootstrapped = bootstrapFlags.RunIfAsked(parsed, runs: 1, draws => fitter.WithStandardErrors(plain, draws));
        var fit = bootstrapped ?? plain;
        Warnings.Print(data.Symbol, fit.Warnings);

        var document = fitter.FullDocument(fit, unit);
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

    private ParameterSet? InitialParameters(ParseResult parsed, WorkingUnit unit)
    {
        var path = parsed.GetValue(initial);
        return path is null ? null : ParameterFile.Load(path).Fit.In(unit.Name).Parameters;
    }
}
