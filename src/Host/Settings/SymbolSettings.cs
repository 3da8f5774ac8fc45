using RegimeMonitor.Alerts;
using RegimeMonitor.Models;
using RegimeMonitor.Recalibrate;
using RegimeMonitor.Streaming.Stages;
using static RegimeMonitor.Host.Settings.ValueSyntax;

namespace RegimeMonitor.Host.Settings;

/// <summary>The settings that a symbol pattern can override.</summary>
internal sealed record SymbolSettings(double Level, RefitPolicy Refit, AlertRules Alerts)
{
    public static ValueSyntax<double> LevelSyntax { get; } = Number(TailRisk.MinLevel, TailRisk.MaxLevel);

    public static BySymbol<SymbolSettings> Read(SettingsSection root)
    {
        var everywhere = new SymbolSettings(TailRisk.DefaultLevel, new RefitPolicy(), new AlertRules()).With(root);
        return new(everywhere, root.Objects("symbols").ConvertAll(entry =>
            new PatternOverride<SymbolSettings>(entry.Text("match") ?? throw entry.Error("match", "is missing. It is a pattern such as BTC*"), everywhere.With(entry))));
    }

    private SymbolSettings With(SettingsSection section) => new(section.Value("level", LevelSyntax) ?? Level, RefitWith(section), AlertsWith(section));

    private RefitPolicy RefitWith(SettingsSection section)
    {
        var size = Integer(FitOptions.MinReturns, RefitPolicy.MaxWindow);
        var window = section.Value("window", size) ?? Refit.Window;
        var policy = new RefitPolicy
        {
            Model = new FitOptions
            {
                Family = section.Text("model") ?? Refit.Model.Family,
                Errors = section.Value("errors", Choice<Errors>()) ?? Refit.Model.Errors,
                Endogeneity = section.Value("endogeneity", Choice<Endogeneity>()) ?? Refit.Model.Endogeneity,
                Mean = section.Value("mean", Choice<Mean>()) ?? Refit.Model.Mean,
            },
            Window = window,
            MinReturns = section.Value("minReturns", size) ?? Math.Min(window, Refit.MinReturns),
            Every = section.Value("refitEvery", Integer(1)) ?? Refit.Every,
            Age = section.Value("refitAge", Duration) ?? Refit.Age,
        };
        return !ModelFamilies.Names.Contains(policy.Model.Family) ? throw section.Error("model", $"must be one of {string.Join(", ", ModelFamilies.Names)}")
            : policy.MinReturns > window ? throw section.Error("minReturns", $"cannot be more than the window of {window}")
            : policy;
    }

    private AlertRules AlertsWith(SettingsSection section)
    {
        var rules = new AlertRules
        {
            EntryProbability = section.Value("entryProbability", Number(0, 1)) ?? Alerts.EntryProbability,
            ExitProbability = section.Value("exitProbability", Number(0, 1)) ?? Alerts.ExitProbability,
        };
        return rules.ExitProbability < rules.EntryProbability
            ? rules
            : throw section.Error("exitProbability", $"is {rules.ExitProbability}, and must be below the entryProbability of {rules.EntryProbability}");
    }
}
