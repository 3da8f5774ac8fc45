using System.Collections;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.Memory;
using RegimeMonitor.Analysis;

namespace RegimeMonitor.Host.Settings;

/// <summary>
/// The three layers of settings: flags win over <c>REGIME_</c> variables, which win over the config file. It knows
/// which layer each setting came from, and which keys have been asked for. Any other key is a mistake.
/// </summary>
internal sealed class SettingsSource
{
    private const string ConfigKey = "config";

    private readonly Dictionary<string, string?> flags;
    private readonly IDictionary environment;
    private readonly Dictionary<string, SettingVariable> variables;
    private readonly FileLayer file;
    private readonly HashSet<string> asked = new(StringComparer.OrdinalIgnoreCase) { ConfigKey };

    /// <param name="flags">The value of each flag, by the key of the setting that it stands for.</param>
    /// <param name="environment">All of the process's variables.</param>
    public SettingsSource(Dictionary<string, string?> flags, IDictionary environment)
    {
        this.flags = new Dictionary<string, string?>(flags, StringComparer.OrdinalIgnoreCase);
        this.environment = environment;
        variables = SettingVariable.FindAll(environment);

        FilePath = flags.GetValueOrDefault(ConfigKey) ?? variables.GetValueOrDefault(ConfigKey)?.Value;
        FileText = FilePath is null ? null : UserFile.ReadText(FilePath);
        file = ParseFile();
        Root = new SettingsSection(this, StackLayers());
    }

    /// <summary>The config file, if there is one.</summary>
    public string? FilePath { get; }

    public string? FileText { get; }

    public SettingsSection Root { get; }

    /// <summary>The variables that stand for no setting. Ask only once every setting has been read.</summary>
    public IEnumerable<string> UnknownVariables =>
        variables.Where(entry => !asked.Contains(entry.Key)).Select(entry => entry.Value.Name).Order();

    /// <summary>The same flags and variables, over the file as it is at this moment.</summary>
    public SettingsSource Reread() => new(flags, environment);

    /// <summary>The same layers, as if one more setting had been given as a flag.</summary>
    public SettingsSource With(string key, string value) => new(new(flags) { [key] = value }, environment);

    public void NoteAsked(string key) => asked.Add(key);

    /// <summary>Whether the file has the key, even if another layer overrides it.</summary>
    public bool IsInFile(string key) => file.Has(key);

    /// <summary>Whether a setting's value is the file's, since no other layer has one.</summary>
    public bool IsFromFile(string key) => !flags.ContainsKey(key) && !variables.ContainsKey(key);

    /// <summary>Names a setting in the way that the user wrote it.</summary>
    public string Describe(string key)
    {
        if (flags.ContainsKey(key))
        {
            return "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(key);
        }

        if (variables.TryGetValue(key, out var variable))
        {
            return variable.Name;
        }

        return FilePath is null ? $"The setting '{key}'" : $"{FilePath}: '{key}'";
    }

    /// <summary>Refuses a key in the file that is no setting. Call it only once every setting has been read.</summary>
    public void RefuseUnknownInFile()
    {
        var unknown = file.Keys.Where(key => !asked.Contains(key)).Order().FirstOrDefault();
        if (unknown is not null)
        {
            throw new InputException($"{FilePath}: there is no setting '{unknown}'. docs/configuration.md lists them.");
        }
    }

    private FileLayer ParseFile()
    {
        if (FilePath is null || FileText is null)
        {
            return new FileLayer("{}");
        }

        try
        {
            return new FileLayer(FileText);
        }
        catch (JsonException error)
        {
            throw UserFile.NotJson(FilePath, error);
        }
        catch (FormatException error)
        {
            throw new InputException($"{FilePath}: {error.Message}");
        }
    }

    private ConfigurationRoot StackLayers()
    {
        var valuesOfVariables = variables.ToDictionary(entry => entry.Key, entry => (string?)entry.Value.Value);
        return new ConfigurationRoot([file, LayerOf(valuesOfVariables), LayerOf(flags)]);
    }

    private static MemoryConfigurationProvider LayerOf(Dictionary<string, string?> values) =>
        new(new MemoryConfigurationSource { InitialData = values });
}
