using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Stored;

/// <summary>
/// One symbol in a checkpoint of Alerts. The format is kept apart from that stage because the web stage reads it too.
/// </summary>
internal sealed record StoredWatch(string Symbol)
{
    /// <inheritdoc cref="IEpochState.Last"/>
    public required StateId Last { get; init; }

    /// <inheritdoc cref="IEpochState.EndsAt"/>
    public required StateId? EndsAt { get; init; }

    /// <summary>An entry into high volatility was raised, and no exit since.</summary>
    public required bool IsVolatile { get; init; }

    /// <summary>The forecast CTE passed its limit, and has not come back.</summary>
    public required bool IsPastLimit { get; init; }

    /// <summary>Model drift was raised, and the calibration has not been green since.</summary>
    public required bool IsDrifting { get; init; }

    public required Calibration Calibration { get; init; }

    /// <summary>The last state came from the feed, and not from a backfill.</summary>
    public required bool IsLive { get; init; }

    /// <summary>The last state before the feed went stale, for as long as it stays so.</summary>
    public required StateId? StaleAfter { get; init; }

    /// <summary>The state that the symbol's gauges show.</summary>
    public required RegimeState? Shown { get; init; }

    /// <summary>The feed was live in the epoch before, and has had no state in this one yet.</summary>
    public bool IsAwaited { get; init; }

    public ZeroRuns ZeroRuns { get; init; }

    /// <summary>It is set while the last state is a suspect one.</summary>
    public BeforeSuspect? BeforeSuspect { get; init; }

    /// <summary>The early alerts of the last state's bar, and of later ones.</summary>
    public IReadOnlyList<EarlyAlert> Early { get; init; } = [];

    public static StoredWatch Read(string symbol, BinaryReader reader)
    {
        var watch = ReadFormat1(symbol, reader);

        // A move copies these bytes undecoded, so only their length tells whether they are still those of format 1.
        if (reader.BaseStream.Position == reader.BaseStream.Length)
        {
            return watch;
        }

        return watch with
        {
            IsAwaited = reader.ReadBoolean(),
            ZeroRuns = ZeroRuns.Read(reader),
            BeforeSuspect = reader.ReadBoolean() ? BeforeSuspect.Read(reader) : null,
            Early = reader.ReadList(() => EarlyAlert.Read(reader)),
        };
    }

    public void Write(BinaryWriter writer)
    {
        Last.Write(writer);
        StateId.WriteOptional(writer, EndsAt);
        writer.Write(IsVolatile);
        writer.Write(IsPastLimit);
        writer.Write(IsDrifting);
        Calibration.Write(writer);
        writer.Write(IsLive);
        StateId.WriteOptional(writer, StaleAfter);
        writer.WriteArray<byte>(Shown?.Encode());

        writer.Write(IsAwaited);
        ZeroRuns.Write(writer);
        writer.Write(BeforeSuspect is not null);
        BeforeSuspect?.Write(writer);
        writer.WriteList(Early, early => early.Write(writer));
    }

    private static StoredWatch ReadFormat1(string symbol, BinaryReader reader) =>
        new(symbol)
        {
            Last = StateId.Read(reader),
            EndsAt = StateId.ReadOptional(reader),
            IsVolatile = reader.ReadBoolean(),
            IsPastLimit = reader.ReadBoolean(),
            IsDrifting = reader.ReadBoolean(),
            Calibration = Calibration.Read(reader),
            IsLive = reader.ReadBoolean(),
            StaleAfter = StateId.ReadOptional(reader),
            Shown = RegimeState.TryDecode(reader.ReadArray<byte>()),
        };
}
