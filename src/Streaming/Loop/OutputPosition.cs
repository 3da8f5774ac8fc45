using System.Globalization;
using System.Text.Unicode;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// Which input a derived record came from, and which of its outputs it is. Records reach a partition in order and
/// without holes, so the highest position there tells all that has been published to it.
/// </summary>
internal readonly record struct OutputPosition(long InputOffset, int Index)
{
    private const string Header = "regime-position";

    public static OutputPosition? Of(ConsumeResult<byte[]?, byte[]?> record) =>
        record.HeaderText(Header)?.Split(':') is [var offset, var index]
        && long.TryParse(offset, CultureInfo.InvariantCulture, out var o)
        && int.TryParse(index, CultureInfo.InvariantCulture, out var i)
            ? new OutputPosition(o, i)
            : null;

    public bool IsAfter(OutputPosition other) =>
        InputOffset != other.InputOffset ? InputOffset > other.InputOffset : Index > other.Index;

    public Headers ToHeaders()
    {
        Span<byte> text = stackalloc byte[32];
        Utf8.TryWrite(text, CultureInfo.InvariantCulture, $"{InputOffset}:{Index}", out var length);
        return new() { { Header, text[..length].ToArray() } };
    }
}
