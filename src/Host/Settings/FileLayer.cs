using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.Json;

namespace RegimeMonitor.Host.Settings;

/// <summary>
/// The config file as a layer of the settings, with an index of each key's children. The library's own provider looks
/// through every key to list those of one section, which for thousands of symbol patterns takes minutes.
/// </summary>
internal sealed class FileLayer : JsonStreamConfigurationProvider
{
    private const string TopLevel = "";

    private readonly Dictionary<string, HashSet<string>> childrenOf = new(StringComparer.OrdinalIgnoreCase);

    public FileLayer(string json)
        : base(new JsonStreamConfigurationSource())
    {
        Load(new MemoryStream(Encoding.UTF8.GetBytes(json)));
        foreach (var key in Data.Keys)
        {
            AddToIndex(key);
        }
    }

    /// <summary>The key of every value in the file, and of every object and array that holds one.</summary>
    public IEnumerable<string> Keys => Data.Keys.Concat(childrenOf.Keys.Where(key => key != TopLevel));

    /// <summary>Whether the file has a value at this key or below it.</summary>
    public bool Has(string key) =>
        childrenOf.ContainsKey(key) || (Data.TryGetValue(key, out var value) && value is not null);

    /// <summary>An empty text or array counts as absent, as an empty variable does.</summary>
    public override bool TryGet(string key, out string? value) =>
        base.TryGet(key, out value) && value is not (null or "");

    /// <summary>The constructor has done the loading.</summary>
    public override void Load() { }

    public override IEnumerable<string> GetChildKeys(IEnumerable<string> earlierKeys, string? parentPath)
    {
        var children = childrenOf.GetValueOrDefault(parentPath ?? TopLevel) ?? [];
        return children.Concat(earlierKeys).Order(ConfigurationKeyComparer.Instance);
    }

    private void AddToIndex(string key)
    {
        var parent = ConfigurationPath.GetParentPath(key) ?? TopLevel;
        if (!childrenOf.TryGetValue(parent, out var children))
        {
            children = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
            childrenOf[parent] = children;
            if (parent != TopLevel)
            {
                AddToIndex(parent);
            }
        }

        children.Add(ConfigurationPath.GetSectionKey(key));
    }
}
