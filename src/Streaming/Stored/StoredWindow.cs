using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Stored;

/// <summary>
/// One symbol in a checkpoint of Recalibrate. The format is kept apart from that stage because the web stage reads it
/// too.
/// </summary>
internal sealed record StoredWindow(string Symbol)
{
    /// <inheritdoc cref="IEpochState.Last"/>
    public required StateId Last { get; init; }

    /// <inheritdoc cref="IEpochState.EndsAt"/>
    public required StateId? EndsAt { get; init; }

    /// <summary>An operator has pinned the parameters, which stops the refits.</summary>
    public required bool IsPinned { get; init; }

    /// <summary>The sequence at which the window of the last fit ended, or 0 before the first fit.</summary>
    public required long AttemptedThrough { get; init; }

    /// <summary>When the age of the parameters began to count. It is the default time until then.</summary>
    public required DateTime AttemptedAt { get; init; }

    /// <summary>The sequence of the last return that came from a backfill.</summary>
    public required long BackfilledThrough { get; init; }

    /// <summary>The parameters that Filter last announced.</summary>
    public required FitDocument? InForce { get; init; }

    public required Bar? Bar { get; init; }

    /// <summary>The basket whose columns the returns have.</summary>
    public required Basket? Basket { get; init; }

    public required ReturnWindow Returns { get; init; }

    /// <summary>Whether the last return may yet be healed. The first format ends before this.</summary>
    public bool EndsWithSuspect { get; init; }

    public static StoredWindow Read(string symbol, BinaryReader reader) =>
        new(symbol)
        {
            Last = StateId.Read(reader),
            EndsAt = StateId.ReadOptional(reader),
            IsPinned = reader.ReadBoolean(),
            AttemptedThrough = reader.ReadInt64(),
            AttemptedAt = reader.ReadTime(),
            BackfilledThrough = reader.ReadInt64(),
            InForce = reader.ReadBoolean() ? FitDocument.Read(reader) : null,
            Bar = reader.ReadBar(),
            Basket = reader.ReadBasket(),
            Returns = ReturnWindow.Read(reader),
            EndsWithSuspect = reader.BaseStream.Position < reader.BaseStream.Length && reader.ReadBoolean(),
        };

    public void Write(BinaryWriter writer)
    {
        Last.Write(writer);
        StateId.WriteOptional(writer, EndsAt);
        writer.Write(IsPinned);
        writer.Write(AttemptedThrough);
        writer.WriteTime(AttemptedAt);
        writer.Write(BackfilledThrough);
        writer.Write(InForce is not null);
        InForce?.Write(writer);
        writer.WriteBar(Bar);
        writer.WriteBasket(Basket);
        Returns.Write(writer);
        writer.Write(EndsWithSuspect);
    }
}
