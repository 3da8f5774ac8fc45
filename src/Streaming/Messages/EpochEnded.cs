using System.Globalization;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>A tombstone on the parameters topic. Its header names the last state of the epoch that a reset ended.</summary>
internal sealed record EpochEnded(StateId Last) : IMessage
{
    public const string Header = "regime-last-state";

    public string HeaderValue => string.Create(CultureInfo.InvariantCulture, $"{Last.Epoch}:{Last.Sequence}");

    public static EpochEnded? TryParse(string? header) =>
        header?.Split(':') is [var epoch, var sequence]
        && long.TryParse(epoch, CultureInfo.InvariantCulture, out var e)
        && long.TryParse(sequence, CultureInfo.InvariantCulture, out var s)
            ? new EpochEnded(new StateId(e, s))
            : null;

    public byte[]? Encode() => null;
}
