using System.Globalization;
using System.Text.Unicode;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// Which input a derived record came from, and which of that input's outputs it is. Records reach a partition in order
/// and without holes, so the highest position there tells all that has been published to it.
/// </summary>
internal readonly record struct OutputPosition(long InputOffset, int Index)
{
    private const string Header = "regime-position";

    // This is room for a long, a colon and an int.
    private const int MaxHeaderBytes = 32;

    /// <summary>The position in a record's header, or null if it has none.</summary>
    public static OutputPosition? Of(ConsumeResult<byte[]?, byte[]?> record)
    {
        if (record.HeaderText(Header)?.Split(':') is not [var offsetText, var indexText])
        {
            return null;
        }

        var hasOffset = long.TryParse(offsetText, CultureInfo.InvariantCulture, out var offset);
        var hasIndex = int.TryParse(indexText, CultureInfo.InvariantCulture, out var index);
        return hasOffset && hasIndex ? new OutputPosition(offset, index) : null;
    }

    public bool IsAfter(OutputPosition other) =>
        InputOffset == other.InputOffset ? Index > other.Index : InputOffset > other.InputOffset;

    public Headers ToHeaders()
    {
        Span<byte> text = stackalloc byte[MaxHeaderBytes];
        Utf8.TryWrite(text, CultureInfo.InvariantCulture, $"{InputOffset}:{Index}", out var length);
        return new Headers { { Header, text[..length].ToArray() } };
    }
}
