using Microsoft.Extensions.Configuration;
using RegimeMonitor.Analysis;

namespace RegimeMonitor.Host.Settings;

/// <summary>
/// Reads typed settings from one object of the configuration. A setting that is absent gives null. One that is wrong
/// gives an error that names it and says what it must be.
/// </summary>
internal sealed class SettingsSection(SettingsSource source, IConfiguration section)
{
    /// <summary>The section's key in the object that holds it.</summary>
    public string Name => (section as IConfigurationSection)?.Key ?? "";

    /// <summary>False for an object that is made up of environment variables alone.</summary>
    public bool IsInFile => section is IConfigurationSection part && source.IsInFile(part.Path);

    public string? Text(string key)
    {
        var setting = Ask(key);
        if (setting.Value is null && setting.GetChildren().Any())
        {
            throw Error(key, "must be a single value");
        }

        return setting.Value;
    }

    public T? Value<T>(string key, ValueSyntax<T> syntax)
        where T : struct
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        return syntax.TryParse(text) ?? throw Error(key, $"must be {syntax.Expected}, not '{text}'");
    }

    /// <summary>Reads an array, or one string with commas, which is how a flag or a variable gives a list.</summary>
    public string[]? List(string key)
    {
        var setting = Ask(key);

        // The file's items are read even where a flag or a variable replaces them, or they would count as unknown.
        string[] items = [.. setting.GetChildren().Select(item => TextOfChild(setting, item))];
        if (setting.Value is { } text)
        {
            return text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        }

        return items is [] ? null : items;
    }

    /// <summary>Reads a list whose items must all be among <paramref name="choices"/>.</summary>
    public string[]? Choices(string key, IReadOnlyCollection<string> choices)
    {
        var items = List(key);
        if (items?.Except(choices).FirstOrDefault() is { } wrong)
        {
            throw Error(key, $"has '{wrong}', which is not one of {string.Join(", ", choices)}");
        }

        return items;
    }

    /// <summary>Reads a list whose items must all have the given syntax.</summary>
    public List<T>? Values<T>(string key, ValueSyntax<T> syntax)
        where T : struct
    {
        return List(key)?.Select(Parse).ToList();

        T Parse(string item) =>
            syntax.TryParse(item) ?? throw Error(key, $"has '{item}', which is not {syntax.Expected}");
    }

    /// <summary>A path in the config file is relative to that file.</summary>
    public string? FilePath(string key)
    {
        var path = Text(key);
        if (path is null || !source.IsFromFile(PathOf(key)))
        {
            return path;
        }

        var folder = Path.GetDirectoryName(source.FilePath) ?? "";
        return Path.Combine(folder, path);
    }

    /// <summary>Reads an object whose keys are the user's own, and whose values are all text.</summary>
    public Dictionary<string, string> Map(string key)
    {
        var setting = AskForContainer(key);
        return setting.GetChildren().ToDictionary(child => child.Key, child => TextOfChild(setting, child));
    }

    /// <summary>The objects in an array, or in another object.</summary>
    public List<SettingsSection> Objects(string key)
    {
        var objects = new List<SettingsSection>();
        foreach (var child in AskForContainer(key).GetChildren())
        {
            source.NoteAsked(child.Path);
            objects.Add(new SettingsSection(source, child));
        }

        return objects;
    }

    /// <param name="key">The setting that is wrong.</param>
    /// <param name="problem">Completes a sentence that begins with the setting's name.</param>
    public InputException Error(string key, string problem) => new($"{source.Describe(PathOf(key))} {problem}.");

    private string PathOf(string key) => section.GetSection(key).Path;

    private string TextOfChild(IConfigurationSection parent, IConfigurationSection child) =>
        new SettingsSection(source, parent).Text(child.Key) ?? "";

    private IConfigurationSection AskForContainer(string key)
    {
        var setting = Ask(key);

        // The configuration library gives an empty array the value "".
        if (!string.IsNullOrEmpty(setting.Value))
        {
            throw Error(key, "cannot be a single value");
        }

        return setting;
    }

    /// <summary>Every read goes through here, so that the source can tell which keys are no setting.</summary>
    private IConfigurationSection Ask(string key)
    {
        var setting = section.GetSection(key);
        source.NoteAsked(setting.Path);
        return setting;
    }
}
