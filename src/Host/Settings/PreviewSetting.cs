using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Host.Settings;

/// <summary>The setting <c>preview</c>, as the user gave it. Where it is not given, the bar decides.</summary>
/// <param name="IsGiven">Whether the user has set it, here or further up.</param>
/// <param name="Every">The time between previews, or null for "none".</param>
internal readonly record struct PreviewSetting(bool IsGiven, TimeSpan? Every)
{
    private const string Key = "preview";

    private static readonly TimeSpan ForSessions = TimeSpan.FromSeconds(1);

    // With a bar of this length or more, a crash could be over before its state comes.
    private static readonly TimeSpan LongBar = TimeSpan.FromHours(1);

    public static PreviewSetting Read(SettingsSection section, PreviewSetting inherited)
    {
        if (section.Text(Key) == "none")
        {
            return new PreviewSetting(IsGiven: true, Every: null);
        }

        return section.Value(Key, ValueSyntax.Duration) is { } every ? new(IsGiven: true, every) : inherited;
    }

    /// <summary>Null where there are no previews. Without bars, each tick has a state at once and needs none.</summary>
    public PreviewRules? RulesFor(Bar? bar, double entryProbability)
    {
        if (bar is not { } length)
        {
            return null;
        }

        TimeSpan? byDefault = length.IsSession ? ForSessions : null;
        var every = IsGiven ? Every : byDefault;
        return every is null ? null : new PreviewRules(every.Value, entryProbability);
    }

    /// <summary>Whether the bars are long and have no previews, and the user has not said that this is meant.</summary>
    public bool MayBeOverlooked(Bar bar) => !IsGiven && !bar.IsSession && bar.Length >= LongBar;
}
