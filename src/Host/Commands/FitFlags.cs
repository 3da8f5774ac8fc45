using System.CommandLine;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Ingest.Files;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Host.Commands;

/// <summary>The flags that choose a model to fit.</summary>
internal sealed class FitFlags(Command command)
{
    private readonly Option<string?> family = command.Flag<string?>("--model", "The family. Default: latent.", string.Join('|', ModelFamilies.Names));
    private readonly Option<Errors?> errors = command.Flag("--errors", "The errors' distribution. Default: t.", ValueSyntax.Choice<Errors>());
    private readonly Option<Endogeneity?> endogeneity = command.Flag("--endogeneity", "How a return bears on the next regime. Default: constant.", ValueSyntax.Choice<Endogeneity>());
    private readonly Option<Mean?> mean = command.Flag("--mean", "The mean return. Default: sample.", ValueSyntax.Choice<Mean>());
    private readonly Option<bool> noProfile = command.Flag<bool>("--no-profile", "Fit intraday returns with no time-of-day profile.");

    public bool AreGiven(ParseResult parsed) => ((Option[])[family, errors, endogeneity, mean]).Any(flag => parsed.GetResult(flag) is not null) || parsed.GetValue(noProfile);

    public (ModelFit Fit, FitDocument Document) Fit(ParseResult parsed, Series series, WorkingUnit unit)
    {
        var standard = new FitOptions();
        var options = new FitOptions
        {
            Family = parsed.GetValue(family) ?? standard.Family,
            Errors = parsed.GetValue(errors) ?? standard.Errors,
            Endogeneity = parsed.GetValue(endogeneity) ?? standard.Endogeneity,
            Mean = parsed.GetValue(mean) ?? standard.Mean,
            Profile = !parsed.GetValue(noProfile),
            TimeZone = series.Zone,
        };
        try
        {
            var returns = unit.Values(series);
            var fit = ParameterSet.Fit(returns, options);
            foreach (var warning in fit.Warnings)
            {
                Console.Error.WriteLine($"warning: {series.Symbol}: {warning}.");
            }

            return (fit, FitDocument.Of(fit, returns, series.Bar, unit.Name));
        }
        catch (ModelException error)
        {
            throw new InputException($"{series.Symbol} cannot be fitted: {error.Message}.");
        }
    }
}
