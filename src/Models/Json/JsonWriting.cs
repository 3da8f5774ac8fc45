using System.Text.Json.Nodes;

namespace RegimeMonitor.Models.Json;

/// <summary>Writes the vectors, tables and objects that parameters come in.</summary>
internal static class JsonWriting
{
    public static JsonArray ToJson<T>(this IEnumerable<T> items, Func<T, JsonNode?> write) => [.. items.Select(write)];

    public static JsonArray ToJson(this IEnumerable<double> values) => values.ToJson(value => value);

    public static JsonArray ToJson(this IEnumerable<double[]> rows) => rows.ToJson(row => row.ToJson());

    /// <summary>Makes an object of the members, and leaves out those whose value is null.</summary>
    public static JsonObject ToJsonObject(this IEnumerable<(string Name, JsonNode? Value)> members)
    {
        var json = new JsonObject();
        foreach (var (name, value) in members)
        {
            if (value is not null)
            {
                json.Add(name, value);
            }
        }

        return json;
    }
}
