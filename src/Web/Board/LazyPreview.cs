using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Web.Board;

/// <summary>
/// A preview as it came from the topic. Most are replaced before anyone looks, so it is decoded only when it is asked
/// for. It is used only under the board's lock.
/// </summary>
internal sealed class LazyPreview(string symbol, PreviewPlace place, byte[] json)
{
    private byte[]? undecoded = json;
    private RegimeState? preview;

    public string Symbol => symbol;

    public PreviewPlace Place => place;

    /// <summary>Returns null for a record that does not begin like a preview.</summary>
    public static LazyPreview? Of(Received record)
    {
        if (!Symbols.IsValid(record.Key) || record.Value is null)
        {
            return null;
        }

        return PreviewPlace.TryRead(record.Value) is { } place
            ? new LazyPreview(record.Key, place, record.Value)
            : null;
    }

    /// <summary>The preview, or null if the record turns out not to be one of this symbol.</summary>
    public RegimeState? Decode()
    {
        if (undecoded is not null)
        {
            var state = RegimeState.TryDecode(undecoded);
            var isPreview = state is { Status: RegimeState.Open, ClosesAt: not null } && state.Symbol == symbol;
            preview = isPreview ? state : null;
            undecoded = null;
        }

        return preview;
    }

    /// <summary>Whether this is a sound preview, and the other an earlier one that has come again.</summary>
    public bool Supersedes(LazyPreview other) => place.IsAfter(other.Place) && Decode() is not null;
}
