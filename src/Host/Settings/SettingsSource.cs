using System.Collections;
using Microsoft.Extensions.Configuration;
using RegimeMonitor.Analysis;

namespace RegimeMonitor.Host.Settings;

/// <summary>The three layers of settings: flags over <c>REGIME_</c> variables over the config file. It knows where each came from.</summary>
internal sealed class SettingsSource
{
    private const string Prefix = "REGIME_";

    private readonly Dictionary<string, string?> flags;
    private readonly Dictionary<string, (string Name, string Value)> variables = new(StringComparer.OrdinalIgnoreCase);
    private readonly IDictionary environment;
    private readonly IConfigurationRoot file;
    private readonly HashSet<string> asked = new(StringComparer.OrdinalIgnoreCase) { "config" };

    /// <param name="flags">By the key of the setting that each stands for.</param>
    /// <param name="environment">All of the process's variables.</param>
    public SettingsSource(Dictionary<string, string?> flags, IDictionary environment)
    {
        (this.flags, this.environment) = (new(flags, StringComparer.OrdinalIgnoreCase), environment);
        foreach (DictionaryEntry entry in environment)
        {
            if (
                entry is { Key: string name, Value: string { Length: > 0 } value }
                && name.StartsWith(Prefix, StringComparison.Ordinal)
                && !name.StartsWith(Prefix + "TEST_", StringComparison.Ordinal)
            )
            {
                variables[KeyOf(name[Prefix.Length..])] = (name, value);
            }
        }

        FilePath = flags.GetValueOrDefault("config") ?? variables.GetValueOrDefault("config").Value;
        FileText = FilePath is null ? null : UserFile.ReadText(FilePath);
        file = Load(FilePath, FileText);
        Root = new SettingsSection(
            this,
            new ConfigurationBuilder()
                .AddConfiguration(file)
                .AddInMemoryCollection(
                    variables.Select(entry => KeyValuePair.Create(entry.Key, (string?)entry.Value.Value))
                )
                .AddInMemoryCollection(flags)
                .Build()
        );
    }

    public string? FilePath { get; }

    public string? FileText { get; }

    public SettingsSection Root { get; }

    public IEnumerable<string> UnknownVariables =>
        variables.Where(entry => !asked.Contains(entry.Key)).Select(entry => entry.Value.Name).Order();

    /// <summary>The same flags and variables, over the file as it is now.</summary>
    public SettingsSource Again() => new(flags, environment);

    public void NoteAsked(string key) => asked.Add(key);

    public bool IsInFile(string key) => file.GetSection(key).Exists();

    public bool IsFromFile(string key) => !flags.ContainsKey(key) && !variables.ContainsKey(key);

    /// <summary>The setting as the user wrote it.</summary>
    public string Describe(string key) =>
        flags.ContainsKey(key) ? "--" + System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(key)
        : variables.TryGetValue(key, out var variable) ? variable.Name
        : FilePath is null ? $"The setting '{key}'"
        : $"{FilePath}: '{key}'";

    /// <summary>To be called once every setting has been read.</summary>
    public void RefuseUnknownInFile()
    {
        if (
            file.AsEnumerable().Select(entry => entry.Key).Order().FirstOrDefault(key => !asked.Contains(key)) is
            { } unknown
        )
        {
            throw new InputException($"{FilePath}: there is no setting '{unknown}'. docs/configuration.md lists them.");
        }
    }

    /// <summary>INPUT_TOPIC is inputTopic, KAFKA_SASL_PASSWORD the librdkafka property sasl.password, and SUBSCRIPTIONS__A_B__URL the url of a-b.</summary>
    private static string KeyOf(string name) =>
        name.StartsWith("KAFKA_", StringComparison.Ordinal)
            ? "kafka:" + name["KAFKA_".Length..].TrimStart('_').Replace('_', '.').ToLowerInvariant()
            : string.Join(
                ':',
                name.Split("__")
                    .Select((part, index) => part.Replace("_", index == 1 ? "-" : "", StringComparison.Ordinal))
            );

    private static IConfigurationRoot Load(string? path, string? text)
    {
        var builder = new ConfigurationBuilder();
        try
        {
            return (
                text is null
                    ? builder
                    : builder.AddJsonStream(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)))
            ).Build();
        }
        catch (System.Text.Json.JsonException error)
        {
            // The parser's own message can quote the file, which may hold secrets.
            throw new InputException($"{path}, line {error.LineNumber + 1}: this is not valid JSON.");
        }
        catch (FormatException error)
        {
            throw new InputException($"{path}: {error.Message}");
        }
    }
}
