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
    private static readonly SymbolSettings Defaults = new(new FilterRules(), new RefitPolicy(), new AlertRules());

    private static readonly ValueSyntax<int> WindowSize = Integer(FitOptions.MinReturns, RefitPolicy.MaxWindow);

    public PreviewSetting Preview { get; private init; }

    public static BySymbol<SymbolSettings> Read(SettingsSection root)
    {
        var everywhere = Defaults.With(root);
        var patterns = root.Objects("symbols").ConvertAll(everywhere.ReadPattern);
        var baskets = BasketSettings.Read(root, new BySymbol<SymbolSettings>(everywhere, patterns));

        // The first match wins, and a basket's own settings must win over a pattern that its name matches.
        return new BySymbol<SymbolSettings>(everywhere, [.. baskets, .. patterns]);
    }

    /// <summary>These settings, overridden by whatever the section names.</summary>
    /// <param name="section">The top level of the settings, or the entry of a pattern or a basket.</param>
    /// <param name="basket">The basket, if the section describes one.</param>
    /// <param name="family">Replaces the inherited family, unless the section names its own.</param>
    public SymbolSettings With(SettingsSection section, Basket? basket = null, string? family = null)
    {
        var zone = ReadZone(section) ?? Refit.Model.TimeZone;
        var alerts = AlertsWith(section, zone?.Id ?? Filter.Zone);
        var filter = FilterWith(section, alerts.Hours, basket);
        var model = ModelSettings.Read(section, Refit.Model with { TimeZone = zone, Basket = basket }, family);
        var refit = RefitWith(section, model);
        var preview = PreviewSetting.Read(section, inherited: Preview);
        var previews = preview.RulesFor(filter.Bar, alerts.EntryProbability);
        return new SymbolSettings(filter with { Previews = previews }, refit, alerts) { Preview = preview };
    }

    private static TimeZoneInfo? ReadZone(SettingsSection section)
    {
        if (section.Text("timeZone") is not { } name)
        {
            return null;
        }

        if (!TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone))
        {
            throw section.Error("timeZone", $"must be a name such as America/New_York, not '{name}'");
        }

        return zone;
    }

    private PatternOverride<SymbolSettings> ReadPattern(SettingsSection entry)
    {
        var match = entry.Text("match") ?? throw entry.Error("match", "is missing. It is a pattern such as BTC*");
        return new PatternOverride<SymbolSettings>(match, With(entry));
    }

    private FilterRules FilterWith(SettingsSection section, TradingHours hours, Basket? basket)
    {
        var bar = BarWith(section);
        var followsSessions = bar == Bar.Session;
        if (followsSessions && hours.Sessions is [])
        {
            throw section.Error("bar", "is session, which needs 'hours', such as Mon-Fri 09:30-16:00");
        }

        return new FilterRules
        {
            Level = section.Value("level", TailLevel) ?? Filter.Level,
            Levels = section.Values("levels", TailLevel)?.Distinct().ToArray() ?? Filter.Levels,
            UpperTail = section.Value("upperTail", Switch) ?? Filter.UpperTail,
            Horizons = section.Values("horizons", Horizon)?.Distinct().ToArray() ?? Filter.Horizons,
            Bar = bar,
            BarGrace = section.Value("barGrace", Duration) ?? Filter.BarGrace,
            Zone = hours.Zone,
            Hours = followsSessions ? hours : null,
            Basket = basket,
            PrintLimit = PrintLimitWith(section),
            Heal = section.Value("heal", Switch) ?? Filter.Heal,
        };
    }

    private double? PrintLimitWith(SettingsSection section) =>
        section.Value("printLimit", PrintLimit) switch
        {
            null => Filter.PrintLimit,
            double.PositiveInfinity => null,
            var limit => limit,
        };

    /// <summary>The word "none" turns off the bars that would be inherited.</summary>
    private Bar? BarWith(SettingsSection section)
    {
        if (section.Text("bar") == "none")
        {
            return null;
        }

        return section.Value("bar", BarLength) ?? Filter.Bar;
    }

    private RefitPolicy RefitWith(SettingsSection section, FitOptions model)
    {
        var window = section.Value("window", WindowSize) ?? Refit.Window;
        var inheritedMinimum = Math.Min(window ?? int.MaxValue, Refit.MinReturns);
        var policy = new RefitPolicy
        {
            Model = model,
            Window = window,
            MinReturns = section.Value("minReturns", WindowSize) ?? inheritedMinimum,
            Every = section.Value("refitEvery", Integer(1)) ?? Refit.Every,
            Age = section.Value("refitAge", Duration) ?? Refit.Age,
        };

        // Unless it is set, the window depends on the pace of the returns. It is smallest for the fastest.
        var smallestWindow = policy.Keep(1, TimeSpan.Zero);
        if (policy.MinReturns > smallestWindow)
        {
            throw section.Error("minReturns", $"cannot be more than the window of {smallestWindow}");
        }

        return policy;
    }

    private AlertRules AlertsWith(SettingsSection section, string zone)
    {
        var rules = new AlertRules
        {
            EntryProbability = section.Value("entryProbability", Probability) ?? Alerts.EntryProbability,
            ExitProbability = section.Value("exitProbability", Probability) ?? Alerts.ExitProbability,
            CteLimit = section.Value("cteLimit", NegativeReturn) ?? Alerts.CteLimit,
            Heartbeat = section.Value("heartbeat", Duration) ?? Alerts.Heartbeat,
            Hours = new TradingHours
            {
                Zone = zone,
                Sessions = section.Values("hours", OpeningHours) ?? Alerts.Hours.Sessions,
                Holidays = section.Values("holidays", Date) ?? Alerts.Hours.Holidays,
            },
        };
        if (rules.ExitProbability >= rules.EntryProbability)
        {
            throw section.Error(
                "exitProbability",
                $"is {rules.ExitProbability}, and must be below the entryProbability of {rules.EntryProbability}"
            );
        }

        return rules;
    }
}
