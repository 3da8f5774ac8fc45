using RegimeMonitor.Models;
using static RegimeMonitor.Host.Settings.ValueSyntax;

namespace RegimeMonitor.Host.Settings;

/// <summary>The settings that choose what Recalibrate fits.</summary>
internal static class ModelSettings
{
    public static FitOptions Read(SettingsSection section, FitOptions inherited, string? defaultFamily)
    {
        var family = section.Text("model") ?? defaultFamily ?? inherited.Family;
        if (!ModelFamilies.Names.Contains(family))
        {
            throw section.Error("model", $"must be one of {string.Join(", ", ModelFamilies.Names)}");
        }

        // What was chosen for one family need not exist in another.
        var basis =
            family == inherited.Family
                ? inherited
                : new FitOptions
                {
                    Family = family,
                    Profile = inherited.Profile,
                    TimeZone = inherited.TimeZone,
                    Basket = inherited.Basket,
                };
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
            Spec = section.FilePath("spec") is { } path ? ParameterFile.LoadSpec(path) : basis.Spec,
            Profile = section.Value("profile", Switch) ?? basis.Profile,
        };
        try
        {
            // A pattern may be meant for baskets, whose columns are checked when they are read.
            var standIn =
                options.IsJoint || options.Spec.Covariates is not []
                    ? new Basket(["\0", "\u0001"], options.Spec.Covariates)
                    : null;
            (options with { Basket = options.Basket ?? standIn }).Complete();
            return options;
        }
        catch (ModelException error)
        {
            throw section.Error("model", $"does not suit its other settings: {error.Message}");
        }
    }
}
