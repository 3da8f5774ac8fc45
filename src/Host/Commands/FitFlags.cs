using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Commands;

/// <summary>The flags that choose a model to fit.</summary>
internal sealed class FitFlags(Command command, bool hasFamily = true)
{
    private readonly Option<string?>? family = !hasFamily
        ? null
        : command.Flag<string?>("--model", "The family. Default: latent.", string.Join('|', ModelFamilies.Names));
    private readonly Option<Errors?> errors = command.Flag(
        "--errors",
        "The errors' distribution. Default: t for latent, skew-t for graded and blend.",
        ValueSyntax.Choice<Errors>()
    );
    private readonly Option<Endogeneity?> endogeneity = command.Flag(
        "--endogeneity",
        "How a return bears on the regime. Default: constant.",
        ValueSyntax.Choice<Endogeneity>()
    );
    private readonly Option<Mean?> mean = command.Flag(
        "--mean",
        "The mean return. Default: sample, or by-regime for panel and msvar.",
        ValueSyntax.Choice<Mean>()
    );
    private readonly Option<int?> regimes = command.Flag(
        "--regimes",
        "The number of regimes. Default: 2.",
        ValueSyntax.Integer(1)
    );
    private readonly Option<int?> lags = command.Flag(
        "--lags",
        "The number of autoregressive lags. Default: 0.",
        ValueSyntax.Integer(0)
    );
    private readonly Option<bool> unitRoot = command.Flag<bool>("--unit-root", "Hold the latent factor's alpha at 1.");
    private readonly Option<double?> highShare = command.Flag(
        "--high-share",
        "For graded and blend: how much of the time counts as high volatility. Default: 0.25.",
        ValueSyntax.Share
    );
    private readonly Option<bool> plain = command.Flag<bool>(
        "--plain",
        "For blend: plain maximum likelihood, with no prior on the skew and no recency weights."
    );
    private readonly Option<string?> spec = command.Flag<string?>(
        "--spec",
        "JSON with forbidden transitions, shared parameters, breaks and covariates.",
        "FILE"
    );
    private readonly Option<bool> noProfile = command.Flag<bool>(
        "--no-profile",
        "Fit intraday returns with no time-of-day profile."
    );

    /// <summary>Turns a model's complaint about the data into a user's error.</summary>
    public static T Try<T>(Dataset data, FitOptions options, Func<FitOptions, T> fit)
    {
        try
        {
            return fit(options with { Basket = data.Basket, TimeZone = data.Zone });
        }
        catch (ModelException error)
        {
            throw new InputException($"{data.Symbol} cannot be fitted: {error.Message}.");
        }
    }

    public static ModelFit Warn(Dataset data, ModelFit fit)
    {
        foreach (var warning in fit.Warnings)
        {
            Console.Error.WriteLine($"warning: {data.Symbol}: {warning}.");
        }

        return fit;
    }

    /// <summary>The first of them that is on the command line, if any is.</summary>
    public string? FirstGiven(ParseResult parsed) =>
        ((Option?[])[family, errors, endogeneity, mean, regimes, lags, unitRoot, highShare, plain, spec, noProfile])
            .OfType<Option>()
            .FirstOrDefault(flag => parsed.GetResult(flag) is { Implicit: false })
            ?.Name;

    public FitOptions Options(ParseResult parsed)
    {
        var standard = new FitOptions();
        var name = (family is null ? null : parsed.GetValue(family)) ?? standard.Family;
        return new FitOptions
        {
            Family = ModelFamilies.Names.Contains(name)
                ? name
                : throw new InputException(
                    $"--model must be one of {string.Join(", ", ModelFamilies.Names)}, not '{name}'."
                ),
            Errors = parsed.GetValue(errors),
            Endogeneity = parsed.GetValue(endogeneity),
            Mean = parsed.GetValue(mean),
            Regimes = parsed.GetValue(regimes) ?? standard.Regimes,
            Lags = parsed.GetValue(lags) ?? standard.Lags,
            UnitRoot = parsed.GetValue(unitRoot),
            HighShare = parsed.GetValue(highShare) ?? standard.HighShare,
            Plain = parsed.GetValue(plain),
            Spec = parsed.GetValue(spec) is { } path ? ParameterFile.LoadSpec(path) : standard.Spec,
            Profile = !parsed.GetValue(noProfile),
        };
    }
}
