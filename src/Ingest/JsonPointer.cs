using System.Globalization;
using System.Text.Json;

namespace RegimeMonitor.Ingest;

/// <summary>A path into a JSON value, as in RFC 6901: <c>/data/0/p</c>. The empty one is the value itself.</summary>
internal sealed class JsonPointer(string text)
{
    private readonly string[] steps =
    [
        .. text.Split('/')
            .Skip(1)
            .Select(step =>
                step.Replace("~1", "/", StringComparison.Ordinal).Replace("~0", "~", StringComparison.Ordinal)
            ),
    ];

    public static JsonPointer? TryParse(string text) => text is "" or ['/', ..] ? new JsonPointer(text) : null;

    public JsonElement? Find(JsonElement root) => steps.Aggregate((JsonElement?)root, (value, step) => value switch
            {
                { ValueKind: JsonValueKind.Object } members when members.TryGetProperty(step, out var member) => member,
                { ValueKind: JsonValueKind.Array } items
                    when int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
                        && index < items.GetArrayLength() => items[index],
                _ => null,
            });

    public override string ToString() => text;
}
