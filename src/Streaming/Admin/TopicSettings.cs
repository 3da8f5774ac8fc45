using System.Globalization;

namespace RegimeMonitor.Streaming.Admin;

/// <summary>The settings of a topic that exists.</summary>
/// <param name="Replicas">The fewest replicas that any of its partitions has.</param>
/// <param name="Own">The settings that were made on the topic itself.</param>
/// <param name="Inherited">The cluster's settings, which hold wherever the topic has none of its own.</param>
internal sealed record TopicSettings(int Replicas, Dictionary<string, string> Own, Dictionary<string, string> Inherited)
{
    /// <summary>The value in force, or null if the cluster does not tell.</summary>
    public string? this[string name] => Own.GetValueOrDefault(name) ?? Inherited.GetValueOrDefault(name);

    public long? Number(string name) => Parse(this[name]);

    public long? InheritedNumber(string name) => Parse(Inherited.GetValueOrDefault(name));

    private static long? Parse(string? text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
}
