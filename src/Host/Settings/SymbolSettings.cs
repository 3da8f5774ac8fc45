using RegimeMonitor.Alerts;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Recalibrate;
using RegimeMonitor.Streaming.Stages;
using static RegimeMonitor.Host.Settings.ValueSyntax;

namespace RegimeMonitor.Host.Settings;

/// <summary>The settings that a symbol pattern can override.</summary>
internal sealed record SymbolSettings(FilterRules Filter, RefitPolicy Refit, AlertRules Alerts)
{
    public static ValueSyntax<double> LevelSyntax { get; } = Number(TailRisk.MinLevel, TailRisk.MaxLevel);

    public static ValueSyntax<int> HorizonSyntax { get; } = Integer(2, HorizonForecast.MaxSteps);

    public static BySymbol<SymbolSettings> Read(SettingsSection root)
    {
        var everywhere = new SymbolSettings(new FilterRules(), new RefitPolicy(), new AlertRules()).With(root);
        var symbols = new BySymbol<SymbolSettings>(
            everywhere,
            root.Objects("symbols")
                .ConvertAll(entry => new PatternOverride<SymbolSettings>(
                    entry.Text("match") ?? throw entry.Error("match", "is missing. It is a pattern such as BTC*"),
                    everywhere.With(entry)
                ))
        );
        return symbols with { Overrides = [.. BasketSettings.Read(root, symbols), .. symbols.Overrides] };
    }

    /// <param name="section">Overrides these settings.</param>
    /// <param name="basket">If the section is a basket's.</param>
    /// <param name="family">Replaces the inherited one, unless the section names its own.</param>
    public SymbolSettings With(SettingsSection section, Basket? basket = null, string? family = null)
    {
        var zone =
            section.Text("timeZone") is not { } name ? Refit.Model.TimeZone
            : TimeZoneInfo.TryFindSystemTimeZoneById(name, out var found) ? found
            : throw section.Error("timeZone", $"must be a name such as America/New_York, not '{name}'");
        var filter = new FilterRules
        {
            Level = section.Value("level", LevelSyntax) ?? Filter.Level,
            Levels = section.Values("levels", LevelSyntax)?.Distinct().ToArray() ?? Filter.Levels,
            UpperTail = section.Value("upperTail", Switch) ?? Filter.UpperTail,
            Horizons = section.Values("horizons", HorizonSyntax)?.Distinct().ToArray() ?? Filter.Horizons,
            Bar = section.Text("bar") == "none" ? null : section.Value("bar", BarLength) ?? Filter.Bar,
            BarGrace = section.Value("barGrace", Duration) ?? Filter.BarGrace,
            Zone = zone?.Id ?? Filter.Zone,
            Basket = basket,
        };
        return new(
            filter,
            RefitWith(
                section,
                ModelSettings.Read(section, Refit.Model with { TimeZone = zone, Basket = basket }, family)
            ),
            AlertsWith(section, filter.Zone)
        );
    }

    private RefitPolicy RefitWith(SettingsSection section, FitOptions model)
    {
        var size = Integer(FitOptions.MinReturns, RefitPolicy.MaxWindow);
        var window = section.Value("window", size) ?? Refit.Window;
        var policy = new RefitPolicy
        {
            Model = model,
            Window = window,
            MinReturns = section.Value("minReturns", size) ?? Math.Min(window ?? int.MaxValue, Refit.MinReturns),
            Every = section.Value("refitEvery", Integer(1)) ?? Refit.Every,
            Age = section.Value("refitAge", Duration) ?? Refit.Age,
        };
        return policy.MinReturns > policy.Keep(1, TimeSpan.Zero)
            ? throw section.Error("minReturns", $"cannot be more than the window of {policy.Keep(1, TimeSpan.Zero)}")
            : policy;
    }

    private AlertRules AlertsWith(SettingsSection section, string zone)
    {
        var rules = new AlertRules
        {
            EntryProbability = section.Value("entryProbability", Number(0, 1)) ?? Alerts.EntryProbability,
            ExitProbability = section.Value("exitProbability", Number(0, 1)) ?? Alerts.ExitProbability,
            CteLimit = section.Value(
                "cteLimit",
                Number(-1, -1e-9) with
                {
                    Expected = "a negative return as a fraction, such as -0.05",
                }
            ) ?? Alerts.CteLimit,
            Heartbeat = section.Value("heartbeat", Duration) ?? Alerts.Heartbeat,
            Hours = new TradingHours
            {
                Zone = zone,
                Sessions = section.Values(
                    "hours",
                    new ValueSyntax<Session>("HOURS", "like Mon-Fri 09:30-16:00", Session.TryParse)
                ) ?? Alerts.Hours.Sessions,
                Holidays = section.Values("holidays", Date) ?? Alerts.Hours.Holidays,
            },
        };
        return rules.ExitProbability < rules.EntryProbability
            ? rules
            : throw section.Error(
                "exitProbability",
                $"is {rules.ExitProbability}, and must be below the entryProbability of {rules.EntryProbability}"
            );
    }
}
