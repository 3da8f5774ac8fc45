using System.Globalization;
using System.Text.Json;

namespace RegimeMonitor.Ingest;

/// <summary>A path into a JSON value, as in RFC 6901: <c>/data/0/p</c>. The empty one is the value itself.</summary>
internal sealed class JsonPointer(string text)
{
    private readonly string[] steps = [.. text.Split('/').Skip(1).Select(Unescape)];

    public static JsonPointer? TryParse(string text) => text is "" or ['/', ..] ? new JsonPointer(text) : null;

    /// <summary>The value at the end of the path, or null if the path leads nowhere.</summary>
    public JsonElement? Find(JsonElement root)
    {
        var value = root;
        foreach (var step in steps)
        {
            if (Child(value, step) is not { } child)
            {
                return null;
            }

            value = child;
        }

        return value;
    }

    public override string ToString() => text;

    private static string Unescape(string step) =>
        step.Replace("~1", "/", StringComparison.Ordinal).Replace("~0", "~", StringComparison.Ordinal);

    private static JsonElement? Child(JsonElement parent, string step)
    {
        if (parent.ValueKind == JsonValueKind.Object)
        {
            return parent.TryGetProperty(step, out var member) ? member : null;
        }

        if (parent.ValueKind == JsonValueKind.Array)
        {
            var isIndex = int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out var index);
            return isIndex && index < parent.GetArrayLength() ? parent[index] : null;
        }

        return null;
    }
}
