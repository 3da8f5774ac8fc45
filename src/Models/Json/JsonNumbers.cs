using System.Text.Json;
using System.Text.Json.Nodes;

namespace RegimeMonitor.Models.Json;

/// <summary>Treats the parameters of any family as numbers with paths, such as <c>breaks[0].scale[1]</c>.</summary>
internal static class JsonNumbers
{
    /// <summary>Every real number in a node, in the order in which it is written.</summary>
    /// <param name="node">The parameters, or a part of them.</param>
    /// <param name="path">The path of the node itself.</param>
    public static IEnumerable<(string Path, double Value)> Of(JsonNode? node, string path = "") =>
        node switch
        {
            JsonObject members => members.SelectMany(member => Of(member.Value, Join(path, member.Key))),
            JsonArray items => items.SelectMany((item, index) => Of(item, $"{path}[{index}]")),
            JsonValue value when IsReal(value, out var number) => [(path, number)],
            _ => [],
        };

    /// <summary>
    /// Copies the shape of a node, and fills it with other values. A member that holds none of the values' paths is
    /// left out. An array keeps its length, with null where there is no value.
    /// </summary>
    public static JsonNode? Replace(JsonNode? node, IReadOnlyDictionary<string, double?> values, string path = "") =>
        node switch
        {
            JsonObject members => ReplaceMembers(members, values, path),
            JsonArray items => items.Index().ToJson(item => Replace(item.Item, values, $"{path}[{item.Index}]")),
            _ => values.GetValueOrDefault(path),
        };

    /// <summary>The parameter that a path ends in: <c>scale</c> for <c>breaks[0].scale[1]</c>.</summary>
    public static string ParameterOf(string path) => LastMember(path).Split('[')[0];

    /// <summary>The indices that a path ends in: 1 and 2 for <c>breaks[0].beta[1][2]</c>.</summary>
    public static IEnumerable<int> IndicesOf(string path) =>
        LastMember(path).Split(['[', ']'], StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(int.Parse);

    private static JsonObject ReplaceMembers(
        JsonObject members,
        IReadOnlyDictionary<string, double?> values,
        string path
    )
    {
        var replaced = new JsonObject();
        foreach (var (name, member) in members)
        {
            var memberPath = Join(path, name);
            if (Of(member, memberPath).Any(number => values.ContainsKey(number.Path)))
            {
                replaced[name] = Replace(member, values, memberPath);
            }
        }

        return replaced;
    }

    private static bool IsReal(JsonValue value, out double number)
    {
        number = 0;
        return value.GetValueKind() == JsonValueKind.Number && value.TryGetValue(out number);
    }

    private static string LastMember(string path) => path.Split('.')[^1];

    private static string Join(string path, string member) => path == "" ? member : $"{path}.{member}";
}
