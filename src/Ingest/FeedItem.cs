using System.Globalization;
using System.Text.Json;

namespace RegimeMonitor.Ingest;

/// <summary>
/// The part of a feed's message that describes one tick. A pointer starts at the item, and then at the whole message,
/// which may hold what its items share.
/// </summary>
internal readonly struct FeedItem(JsonElement item, JsonElement message)
{
    /// <summary>The value at the pointer, or null if it is absent or is JSON's null.</summary>
    public JsonElement? ValueAt(JsonPointer pointer)
    {
        var found = Find(pointer);
        return found?.ValueKind == JsonValueKind.Null ? null : found;
    }

    /// <summary>The finite number at the pointer, which may be written as a string, or else NaN.</summary>
    public double NumberAt(JsonPointer pointer)
    {
        if (Find(pointer) is not { ValueKind: JsonValueKind.Number or JsonValueKind.String } value)
        {
            return double.NaN;
        }

        var isNumber = double.TryParse(
            value.ToString(),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        );
        return isNumber && double.IsFinite(number) ? number : double.NaN;
    }

    /// <summary>Whether the value at the pointer is this string, or is written as this text.</summary>
    public bool Has(JsonPointer pointer, string text)
    {
        if (Find(pointer) is not { } found)
        {
            return false;
        }

        var written = found.ValueKind == JsonValueKind.String ? found.GetString() : found.GetRawText();
        return written == text;
    }

    private JsonElement? Find(JsonPointer pointer) => pointer.Find(item) ?? pointer.Find(message);
}
