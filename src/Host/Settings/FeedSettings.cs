using RegimeMonitor.Ingest;

namespace RegimeMonitor.Host.Settings;

/// <summary>Reads <c>feeds</c>: the topics whose messages have a shape of their own.</summary>
internal static class FeedSettings
{
    private static readonly string[] TickMembers = ["symbol", "time", "price", "return"];

    /// <summary>The mapping of each feed, by its topic.</summary>
    public static Dictionary<string, FeedMapping> Read(SettingsSection root)
    {
        var feeds = new Dictionary<string, FeedMapping>();
        foreach (var entry in root.Objects("feeds"))
        {
            var topic = entry.Text("topic") ?? throw entry.Error("topic", "is missing");
            ClusterSettings.CheckTopicName(entry, "topic", topic);
            if (feeds.ContainsKey(topic))
            {
                throw entry.Error("topic", "is already that of another feed");
            }

            feeds[topic] = ReadMapping(entry);
        }

        return feeds;
    }

    private static FeedMapping ReadMapping(SettingsSection entry)
    {
        var members = ReadMembers(entry);
        var bid = ReadPointer(entry, "bid");
        var ask = ReadPointer(entry, "ask");

        var hasHalfAQuote = (bid is null) != (ask is null);
        bool[] sourcesOfValue = [members.ContainsKey("price"), members.ContainsKey("return"), bid is not null];
        if (hasHalfAQuote || sourcesOfValue.Count(isGiven => isGiven) != 1)
        {
            throw entry.Error("price", "or 'return', or else both 'bid' and 'ask', must say where the value is");
        }

        return new FeedMapping
        {
            Members = members,
            Quote = bid is null || ask is null ? null : (bid, ask),
            Ticks = ReadPointer(entry, "ticks"),
            Where = ReadConditions(entry),
            Prefix = entry.Text("prefix") ?? "",
        };
    }

    private static Dictionary<string, JsonPointer> ReadMembers(SettingsSection entry)
    {
        var members = new Dictionary<string, JsonPointer>();
        foreach (var member in TickMembers)
        {
            if (ReadPointer(entry, member) is { } pointer)
            {
                members[member] = pointer;
            }
        }

        return members;
    }

    private static List<(JsonPointer Pointer, string Value)> ReadConditions(SettingsSection entry)
    {
        var conditions = new List<(JsonPointer, string)>();
        foreach (var (pointer, value) in entry.Map("where"))
        {
            conditions.Add((ParsePointer(entry, "where", pointer), AsInJson(value)));
        }

        return conditions;
    }

    /// <summary>The configuration library turns true into "True", which would match no message.</summary>
    private static string AsInJson(string value)
    {
        if (!bool.TryParse(value, out var flag))
        {
            return value;
        }

        return flag ? "true" : "false";
    }

    private static JsonPointer? ReadPointer(SettingsSection entry, string key)
    {
        var text = entry.Text(key);
        return text is null ? null : ParsePointer(entry, key, text);
    }

    private static JsonPointer ParsePointer(SettingsSection entry, string key, string text) =>
        JsonPointer.TryParse(text) ?? throw entry.Error(key, $"must be a JSON pointer such as /data/p, not '{text}'");
}
