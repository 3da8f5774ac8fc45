using RegimeMonitor.Models;
using static RegimeMonitor.Host.Settings.ValueSyntax;

namespace RegimeMonitor.Host.Settings;

/// <summary>Reads the settings that choose what Recalibrate fits.</summary>
internal static class ModelSettings
{
    /// <summary>No symbol can have a control character, so these cannot clash with the name of a covariate.</summary>
    private static readonly string[] StandInMembers = ["\0", "\u0001"];

    /// <param name="section">The settings to read.</param>
    /// <param name="inherited">What holds wherever the section is silent.</param>
    /// <param name="defaultFamily">Replaces the inherited family, unless the section names its own.</param>
    public static FitOptions Read(SettingsSection section, FitOptions inherited, string? defaultFamily)
    {
        var family = section.Text("model") ?? defaultFamily ?? inherited.Family;
        if (!ModelFamilies.Names.Contains(family))
        {
            throw section.Error("model", $"must be one of {string.Join(", ", ModelFamilies.Names)}");
        }

        var basis = family == inherited.Family ? inherited : CarryOver(inherited, family);
        var options = basis with
        {
            Errors = section.Value("errors", Choice<Errors>()) ?? basis.Errors,
            Endogeneity = section.Value("endogeneity", Choice<Endogeneity>()) ?? basis.Endogeneity,
            Mean = section.Value("mean", Choice<Mean>()) ?? basis.Mean,
            Regimes = section.Value("regimes", Integer(1)) ?? basis.Regimes,
            Lags = section.Value("lags", Integer(0)) ?? basis.Lags,
            UnitRoot = section.Value("unitRoot", Switch) ?? basis.UnitRoot,
            HighShare = section.Value("highShare", Share) ?? basis.HighShare,
            Plain = section.Value("plain", Switch) ?? basis.Plain,
            Spec = ReadSpec(section) ?? basis.Spec,
            Profile = section.Value("profile", Switch) ?? basis.Profile,
        };
        CheckAgainstFamily(section, options);
        return options;
    }

    /// <summary>What was chosen for one family need not exist in another, so only what suits all is kept.</summary>
    private static FitOptions CarryOver(FitOptions inherited, string family) =>
        new()
        {
            Family = family,
            Profile = inherited.Profile,
            TimeZone = inherited.TimeZone,
            Basket = inherited.Basket,
        };

    private static ModelSpec? ReadSpec(SettingsSection section)
    {
        var path = section.FilePath("spec");
        return path is null ? null : ParameterFile.LoadSpec(path);
    }

    private static void CheckAgainstFamily(SettingsSection section, FitOptions options)
    {
        try
        {
            // A pattern may be meant for baskets, whose real columns are checked when the baskets are read.
            var needsBasket = options.IsJoint || options.Spec.Covariates is not [];
            var standIn = needsBasket ? new Basket(StandInMembers, options.Spec.Covariates) : null;
            var withColumns = options with { Basket = options.Basket ?? standIn };
            withColumns.Complete();
        }
        catch (ModelException error)
        {
            throw section.Error("model", $"does not suit its other settings: {error.Message}");
        }
    }
}
