using System.Text.Json;
using System.Text.Json.Nodes;

namespace RegimeMonitor.Models.Json;

/// <summary>Treats the parameters of any family as numbers with paths, such as <c>breaks[0].scale[1]</c>.</summary>
internal static class JsonNumbers
{
    public static IEnumerable<(string Path, double Value)> Of(JsonNode? node, string path = "") =>
        node switch
        {
            JsonObject members => members.SelectMany(member => Of(member.Value, Join(path, member.Key))),
            JsonArray items => items.SelectMany((item, index) => Of(item, $"{path}[{index}]")),
            JsonValue value
                when value.GetValueKind() == JsonValueKind.Number && value.TryGetValue<double>(out var number) =>
            [
                (path, number),
            ],
            _ => [],
        };

    /// <summary>The same shape with other values, and without the members that have none of the paths.</summary>
    public static JsonNode? Replace(JsonNode? node, IReadOnlyDictionary<string, double?> values, string path = "") =>
        node switch
        {
            JsonObject members => new JsonObject(
                members
                    .Where(member =>
                        Of(member.Value, Join(path, member.Key)).Any(number => values.ContainsKey(number.Path))
                    )
                    .Select(member =>
                        KeyValuePair.Create(member.Key, Replace(member.Value, values, Join(path, member.Key)))
                    )
            ),
            JsonArray items => items.Index().ToJson(item => Replace(item.Item, values, $"{path}[{item.Index}]")),
            _ => values.GetValueOrDefault(path),
        };

    private static string Join(string path, string member) => path == "" ? member : $"{path}.{member}";
}
