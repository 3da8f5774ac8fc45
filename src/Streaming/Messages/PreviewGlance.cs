using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>The members of a preview that say whether it crosses a limit. They are much quicker to read.</summary>
internal sealed class PreviewGlance
{
    public string Symbol { get; set; } = "";

    public double? High { get; set; }

    public bool? CteBreach { get; set; }

    public bool? UpperCteBreach { get; set; }

    /// <summary>Null if the bytes are no preview of a symbol.</summary>
    public static PreviewGlance? TryDecode(byte[]? value)
    {
        var glance = MessageJson.TryDecode(value, TopicJson.Wire.PreviewGlance);
        return Symbols.IsValid(glance?.Symbol) ? glance : null;
    }
}
