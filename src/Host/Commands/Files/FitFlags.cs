using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Commands.Files;

/// <summary>The flags that choose a model to fit.</summary>
/// <param name="command">The command that gets the flags.</param>
/// <param name="hasFamily">False for a command that has its own way to choose families.</param>
internal sealed class FitFlags(Command command, bool hasFamily = true)
{
    private readonly Option<string?>? family = hasFamily
        ? command.Flag<string?>("--model", "The family. Default: latent.", string.Join('|', ModelFamilies.Names))
        : null;
    private readonly Option<Errors?> errors = command.Flag(
        "--errors",
        "The errors' distribution. Default: t for latent, skew-t for graded, blend and realized.",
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
        "For graded, blend and realized: how much of the time counts as high volatility. Default: 0.25.",
        ValueSyntax.Share
    );
    private readonly Option<bool> plain = command.Flag<bool>(
        "--plain",
        "For blend and realized: plain maximum likelihood, with no prior on the skew and no recency weights."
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

    /// <summary>The name of the first of these flags that is on the command line, or null if none is.</summary>
    public string? FirstGiven(ParseResult parsed)
    {
        Option?[] all = [family, errors, endogeneity, mean, regimes, lags, unitRoot, highShare, plain, spec, noProfile];
        var given = all.OfType<Option>().Where(flag => parsed.GetResult(flag) is { Implicit: false });
        return given.FirstOrDefault()?.Name;
    }

    public FitOptions Options(ParseResult parsed)
    {
        var standard = new FitOptions();
        return new FitOptions
        {
            Family = GivenFamily(parsed) ?? standard.Family,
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

    private string? GivenFamily(ParseResult parsed)
    {
        var name = family is null ? null : parsed.GetValue(family);
        if (name is not null && !ModelFamilies.Names.Contains(name))
        {
            throw new InputException($"--model must be one of {string.Join(", ", ModelFamilies.Names)}, not '{name}'.");
        }

        return name;
    }
}
