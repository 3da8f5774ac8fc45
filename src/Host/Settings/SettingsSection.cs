using Microsoft.Extensions.Configuration;
using RegimeMonitor.Analysis;

namespace RegimeMonitor.Host.Settings;

/// <summary>Reads typed settings from one object of the configuration. Each error names the setting and what it must be.</summary>
internal sealed class SettingsSection(SettingsSource source, IConfiguration section)
{
    /// <summary>Its key in the object that holds it.</summary>
    public string Name => (section as IConfigurationSection)?.Key ?? "";

    /// <summary>False for an object that only variables speak of.</summary>
    public bool IsInFile => section is IConfigurationSection part && source.IsInFile(part.Path);

    public string? Text(string key) =>
        Ask(key) is var setting && setting.Value is null && setting.GetChildren().Any()
            ? throw Error(key, "must be a single value")
            : setting.Value;

    public T? Value<T>(string key, ValueSyntax<T> syntax)
        where T : struct =>
        Text(key) is { } text
            ? syntax.TryParse(text) ?? throw Error(key, $"must be {syntax.Expected}, not '{text}'")
            : null;

    /// <summary>An array, or one string with commas.</summary>
    public string[]? List(string key)
    {
        var setting = Ask(key);
        string[] items =
        [
            .. setting.GetChildren().Select(item => new SettingsSection(source, setting).Text(item.Key) ?? ""),
        ];
        return setting.Value?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? (items is [] ? null : items);
    }

    /// <summary>A list whose items must all be among <paramref name="choices"/>.</summary>
    public string[]? Choices(string key, IReadOnlyCollection<string> choices) =>
        List(key) is var items && items?.Except(choices).FirstOrDefault() is { } wrong
            ? throw Error(key, $"has '{wrong}', which is not one of {string.Join(", ", choices)}")
            : items;

    /// <summary>A list of values.</summary>
    public List<T>? Values<T>(string key, ValueSyntax<T> syntax)
        where T : struct =>
        List(key)
            ?.Select(text => syntax.TryParse(text) ?? throw Error(key, $"has '{text}', which is not {syntax.Expected}"))
            .ToList();

    /// <summary>A path in the config file is relative to that file.</summary>
    public string? FilePath(string key) =>
        Text(key) is { } path && source.IsFromFile(Ask(key).Path)
            ? Path.Combine(Path.GetDirectoryName(source.FilePath) ?? "", path)
            : Text(key);

    public Dictionary<string, string> Map(string key) =>
        Children(key)
            .ToDictionary(child => child.Key, child => new SettingsSection(source, Ask(key)).Text(child.Key) ?? "");

    public List<SettingsSection> Objects(string key) =>
        [
            .. Children(key)
                .Select(child =>
                {
                    source.NoteAsked(child.Path);
                    return new SettingsSection(source, child);
                }),
        ];

    public InputException Error(string key, string problem) =>
        new($"{source.Describe(section.GetSection(key).Path)} {problem}.");

    private IEnumerable<IConfigurationSection> Children(string key) =>
        Ask(key) is { Value: null or "" } setting
            ? setting.GetChildren()
            : throw Error(key, "cannot be a single value");

    private IConfigurationSection Ask(string key)
    {
        var setting = section.GetSection(key);
        source.NoteAsked(setting.Path);
        return setting;
    }
}
