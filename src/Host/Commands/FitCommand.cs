using System.CommandLine;
using System.Text;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Host.Commands;

internal sealed class FitCommand : MonitorCommand
{
    private readonly FitFlags model;
    private readonly BootstrapFlags bootstrap;
    private readonly Option<string?> initial;
    private readonly Option<string?> output;
    private readonly Option<bool> json;
    private readonly DataFlags reading;

    public FitCommand()
        : base(
            "fit",
            "Estimate a model's parameters by maximum likelihood.",
            "fit prices.csv --to 2006-12-29 --percent --out parameters.json"
        )
    {
        model = new FitFlags(this);
        bootstrap = new BootstrapFlags(this, "standard errors. Default: those of the observed information");
        initial = this.Flag<string?>(
            "--initial",
            "Climb from these parameters alone, to the maximum nearest to them.",
            "FILE"
        );
        output = this.Flag<string?>("--out", "Also write the fit as JSON, for --parameters and push.", "FILE");
        json = this.Flag<bool>("--json", "Print JSON instead of a table.");
        reading = new DataFlags(this);
        SetAction(Run);
    }

    private static MomentCheck CheckMoments(ModelFit fit, Observation[] observations)
    {
        var seen = Array.FindAll(fit.Parameters.Adjust(observations), row => fit.Model.CanUse(row));
        var sample = Enumerable
            .Range(0, fit.Model.SeriesCount)
            .Select(i =>
                SeriesMoments.Of(seen.Select(row => fit.Model.SeriesCount == 1 ? row.Return : row.Members[i]))
            );
        return new(MomentsDocument.Of(fit.Model.Moments()), MomentsDocument.Of([.. sample]));
    }

    private void Run(ParseResult parsed)
    {
        var (options, unit) = (model.Options(parsed), reading.Unit(parsed));
        var data = reading.ReadOne(parsed, options.IsJoint);
        var start = parsed.GetValue(initial) is { } given
            ? ParameterFile.Load(given).Fit.In(unit.Name).Parameters
            : null;
        if (
            start is not null
            && (
                start.Model.Family != options.Family
                || start.Model.RegimeCount != options.Regimes
                || start.Misfit(data.Basket) is not null
            )
        )
        {
            throw new InputException(
                $"--initial must hold a {options.Family} model with {options.Regimes} regimes, for the same members and factors."
            );
        }

        var fit = FitFlags.Warn(data, FitFlags.Try(data, options with { FromPreviousOnly = true }, chosen =>
            {
                var plain = ParameterSet.Fit(data.Observations, chosen, start);
                return bootstrap.Run(parsed, 1, draws => draws.StandardErrors(plain, data.Observations)) ?? plain;
            }));
        var document = FitDocument.Of(fit, data.Observations, data.Bar, unit.Name);
        document = document with
        {
            Symbol = data.Symbol,
            State = data.LastState(document),
            Fit = document.Fit! with { Moments = CheckMoments(fit, data.Observations) },
        };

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
