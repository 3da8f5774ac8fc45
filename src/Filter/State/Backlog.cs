using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Filter.State;

/// <summary>
/// The returns of a new history that have no state yet, and behind them those that the feed has given since. They are
/// published a slice at a time, so that a long history holds up no other symbol and floods no broker.
/// </summary>
/// <param name="request">The number of the backfill, for the answer to it.</param>
/// <param name="historyLength">How many returns the whole history has.</param>
/// <param name="returns">Those that wait, in order.</param>
internal sealed class Backlog(long request, int historyLength, IEnumerable<Finished> returns)
{
    private const int MostReturnsInSlice = 1000;

    // A basket's state names each of its columns. This many make about as large a slice as plain states do.
    private const int MostColumnsInSlice = 20_000;

    private readonly Queue<Finished> waiting = new(returns);

    public long Request => request;

    public int HistoryLength => historyLength;

    public bool IsEmpty => waiting.Count == 0;

    public IEnumerable<Observation> Returns => waiting.Select(finished => finished.Observation);

    public static Backlog Read(BinaryReader reader)
    {
        return new Backlog(reader.ReadInt64(), reader.Read7BitEncodedInt(), reader.ReadList(ReadOne));

        Finished ReadOne() => new(reader.ReadObservation(), reader.ReadBoolean()) { WasSuspect = reader.ReadBoolean() };
    }

    public void Add(List<Finished> later) => later.ForEach(waiting.Enqueue);

    /// <summary>Forgets the returns up to this time, whose states have been published by another owner.</summary>
    public void DropThrough(DateTime time)
    {
        while (waiting.TryPeek(out var next) && next.Observation.Time <= time)
        {
            waiting.Dequeue();
        }
    }

    public List<Finished> TakeSlice()
    {
        var slice = new List<Finished>();
        var columns = 0;
        while (slice.Count < MostReturnsInSlice && columns < MostColumnsInSlice && waiting.TryDequeue(out var next))
        {
            slice.Add(next);
            columns += next.Observation.Members.Length + next.Observation.Factors.Length;
        }

        return slice;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(request);
        writer.Write7BitEncodedInt(historyLength);
        writer.WriteList(waiting, WriteOne);

        void WriteOne(Finished finished)
        {
            writer.WriteObservation(finished.Observation);
            writer.Write(finished.History);
            writer.Write(finished.WasSuspect);
        }
    }
}
