using RegimeMonitor.Ingest;

namespace RegimeMonitor.Host.Settings;

/// <summary>Reads <c>feeds</c>: the topics whose messages have a shape of their own.</summary>
internal static class FeedSettings
{
    public static Dictionary<string, FeedMapping> Read(SettingsSection root)
    {
        var feeds = new Dictionary<string, FeedMapping>();
        foreach (var entry in root.Objects("feeds"))
        {
            var topic = MonitorSettings.TopicName(
                entry,
                "topic",
                entry.Text("topic") ?? throw entry.Error("topic", "is missing")
            );
            feeds[topic] = feeds.ContainsKey(topic)
                ? throw entry.Error("topic", "is already that of another feed")
                : Mapping(entry);
        }

        return feeds;
    }

    private static FeedMapping Mapping(SettingsSection entry)
    {
        JsonPointer Parse(string key, string text) =>
            JsonPointer.TryParse(text)
            ?? throw entry.Error(key, $"must be a JSON pointer such as /data/p, not '{text}'");
        JsonPointer? Pointer(string key) => entry.Text(key) is { } text ? Parse(key, text) : null;

        var members = ((string[])["symbol", "time", "price", "return"])
            .Select(key => (key, Pointer: Pointer(key)!))
            .Where(member => member.Pointer is not null)
            .ToDictionary();
        var (bid, ask) = (Pointer("bid"), Pointer("ask"));
        return
            (members.ContainsKey("price"), members.ContainsKey("return"), bid, ask)
                is not ((true, false, null, null) or (false, true, null, null) or (false, false, not null, not null))
            ? throw entry.Error("price", "or 'return', or else both 'bid' and 'ask', must say where the value is")
            : new FeedMapping
            {
                Members = members,
                Quote = bid is null ? null : (bid, ask!),
                Ticks = Pointer("ticks"),
                Where =
                [
                    .. entry
                        .Map("where")
                        .Select(test =>
                            (
                                Parse("where", test.Key),
                                bool.TryParse(test.Value, out var flag) ? (flag ? "true" : "false") : test.Value
                            )
                        ),
                ],
                Prefix = entry.Text("prefix") ?? "",
            };
    }
}
