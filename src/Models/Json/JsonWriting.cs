using System.Text.Json.Nodes;

namespace RegimeMonitor.Models.Json;

internal static class JsonWriting
{
    public static JsonArray ToJson<T>(this IEnumerable<T> items, Func<T, JsonNode?> write) => [.. items.Select(write)];

    public static JsonArray ToJson(this IEnumerable<double> values) => values.ToJson(value => value);

    public static JsonArray ToJson(this IEnumerable<double[]> rows) => rows.ToJson(row => row.ToJson());

    /// <summary>Members with no value are left out.</summary>
    public static JsonObject ToJsonObject(this IEnumerable<(string Name, JsonNode? Value)> members) =>
        new(
            members
                .Where(member => member.Value is not null)
                .Select(member => KeyValuePair.Create(member.Name, member.Value))
        );
}
