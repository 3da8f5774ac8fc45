using System.Globalization;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>A tombstone on the parameters topic. Its header names the last state of the epoch that ended.</summary>
internal sealed record EpochEnded(StateId Last) : IMessage
{
    public const string Header = "regime-last-state";

    public string HeaderValue => string.Create(CultureInfo.InvariantCulture, $"{Last.Epoch}:{Last.Sequence}");

    public static EpochEnded? TryParse(string? header)
    {
        if (header?.Split(':') is not [var epochText, var sequenceText])
        {
            return null;
        }

        var hasEpoch = long.TryParse(epochText, CultureInfo.InvariantCulture, out var epoch);
        var hasSequence = long.TryParse(sequenceText, CultureInfo.InvariantCulture, out var sequence);
        return hasEpoch && hasSequence ? new EpochEnded(new StateId(epoch, sequence)) : null;
    }

    public byte[]? Encode() => null;
}
