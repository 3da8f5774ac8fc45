using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Filter.State;

/// <summary>The pieces of a backfill that have come so far. They have no effect until the last one does.</summary>
internal sealed class StagedHistory(long request)
{
    // A command that has sent nothing for this long was killed, and its pieces are dropped.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private int pieces;
    private DateTime heardAt;

    public List<Observation> Returns { get; private init; } = [];

    public static StagedHistory Read(BinaryReader reader) =>
        new(reader.ReadInt64())
        {
            pieces = reader.Read7BitEncodedInt(),
            heardAt = reader.ReadTime(),
            Returns = reader.ReadList(reader.ReadObservation),
        };

    public bool IsAbandoned(DateTime now) => now - heardAt > Patience;

    public bool IsContinuedBy(BackfillPart part) => part.Request == request && part.Index == pieces;

    public void Add(BackfillPart part, DateTime arrivedAt)
    {
        Returns.AddRange(part.Returns);
        pieces++;
        heardAt = arrivedAt;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(request);
        writer.Write7BitEncodedInt(pieces);
        writer.WriteTime(heardAt);
        writer.WriteList(Returns, observation => writer.WriteObservation(observation));
    }
}
