using System.Globalization;
using System.Text;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>
/// Gathers JSON in a fixed buffer for <see cref="PlainStateJson"/>. A value is appended with its lead, which is the
/// text that comes before it, such as <c>,"high":</c>. If a value does not fit, or cannot be written as the serializer
/// would write it, the text is spoiled and <see cref="ToArrayIfWhole"/> gives null.
/// </summary>
internal ref struct JsonText(Span<byte> buffer)
{
    private readonly Span<byte> buffer = buffer;
    private int length;
    private bool isSpoiled;

    private readonly Span<byte> Free => buffer[length..];

    public readonly byte[]? ToArrayIfWhole() => isSpoiled ? null : buffer[..length].ToArray();

    public void Append(scoped ReadOnlySpan<byte> text) => Advance(text.TryCopyTo(Free), text.Length);

    public void Append(ReadOnlySpan<byte> lead, bool value)
    {
        Append(lead);
        Append(value ? "true"u8 : "false"u8);
    }

    public void Append(ReadOnlySpan<byte> lead, long value)
    {
        Append(lead);
        var fits = value.TryFormat(Free, out var written, provider: CultureInfo.InvariantCulture);
        Advance(fits, written);
    }

    public void Append(ReadOnlySpan<byte> lead, double value)
    {
        Append(lead);
        var fits = ShortestNumber.TryWrite(value, Free, out var written);
        Advance(fits && double.IsFinite(value), written);
    }

    /// <summary>The value must have no character that JSON escapes.</summary>
    public void Append(ReadOnlySpan<byte> lead, string value)
    {
        Append(lead);
        Append("\""u8);
        var fits = Encoding.UTF8.TryGetBytes(value, Free, out var written);
        Advance(fits, written);
        Append("\""u8);
    }

    /// <summary>Writes ISO 8601, with no zeros at the end of the second's decimals.</summary>
    public void Append(ReadOnlySpan<byte> lead, DateTime value)
    {
        Span<byte> text = stackalloc byte["2024-01-31T09:30:00.0000000Z".Length];
        if (value.Kind != DateTimeKind.Utc || !value.TryFormat(text, out _, "O", CultureInfo.InvariantCulture))
        {
            isSpoiled = true;
            return;
        }

        // The decimal point keeps the zeros of the seconds from being trimmed. It goes too if no decimal is left.
        var withoutZone = text[..^1];
        var withoutZeros = withoutZone.TrimEnd((byte)'0');
        var shortest = withoutZeros.TrimEnd((byte)'.');
        Append(lead);
        Append("\""u8);
        Append(shortest);
        Append("Z\""u8);
    }

    public void AppendPair(ReadOnlySpan<byte> lead, double[] pair)
    {
        Append(lead);
        Append("["u8, pair[0]);
        Append(","u8, pair[1]);
        Append("]"u8);
    }

    private void Advance(bool wasWritten, int count)
    {
        if (wasWritten)
        {
            length += count;
        }
        else
        {
            isSpoiled = true;
        }
    }
}
