using System.Runtime.InteropServices;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>
/// What became of the published forecasts among a symbol's last 250 returns. Those of a backfill do not count.
/// </summary>
internal sealed class Calibration
{
    public const int Length = TrafficLight.Year;

    // A ring, in which a return's sequence gives its place.
    private readonly Outcome[] outcomes = new Outcome[Length];
    private StateId last;

    private enum Outcome : byte
    {
        None,
        Within,
        VarBreach,
        CteBreach,

        /// <summary>The return was a bad print. The outcome after it is that of the two as one return.</summary>
        Healed,
    }

    /// <summary>The tail probability of the forecasts, or 0 before the first one.</summary>
    public double Level { get; private set; }

    public int Forecasts => CountOf(Outcome.Within) + VarBreaches;

    /// <summary>A return below the CTE is below the VaR too.</summary>
    public int VarBreaches => CountOf(Outcome.VarBreach) + CteBreaches;

    public int CteBreaches => CountOf(Outcome.CteBreach);

    /// <summary>The zones are those of a full year, so a short record turns red no sooner.</summary>
    public Zone Zone => VarBreaches == 0 ? Zone.Green : TrafficLight.Of(Length, VarBreaches, Level).Zone;

    public static Calibration Read(BinaryReader reader)
    {
        var calibration = new Calibration { last = StateId.Read(reader), Level = reader.ReadDouble() };
        reader.ReadArray<Outcome>().CopyTo(calibration.outcomes, 0);
        return calibration;
    }

    public void Add(RegimeState state)
    {
        if (!state.Id.IsAfter(last))
        {
            return;
        }

        var level = state.Next?.Level is > 0 and < 1 ? state.Next.Level : Level;

        // The first return after a change of level was still judged at the old level.
        var levelHasChanged = Level != 0 && level != Level;
        var counts = state.IsReady && !state.History && level > 0 && !levelHasChanged;

        MoveTo(state.Id, level);
        outcomes[PlaceOf(state.Sequence)] = counts ? OutcomeOf(state) : Outcome.None;
        if (state.Healed)
        {
            outcomes[PlaceOf(state.Sequence - 1)] = Outcome.Healed;
        }
    }

    /// <summary>Fills in the returns that only the other record has seen.</summary>
    public void Merge(Calibration other)
    {
        if (other.last.IsAfter(last))
        {
            MoveTo(other.last, other.Level);
        }

        if (other.last.Epoch != last.Epoch || other.Level != Level)
        {
            return;
        }

        var oldest = last.Sequence - Length + 1;
        for (var sequence = oldest; sequence <= other.last.Sequence; sequence++)
        {
            // The other record may end at a suspect return, and so not know that it was healed.
            var place = PlaceOf(sequence);
            if (outcomes[place] != Outcome.Healed)
            {
                outcomes[place] = other.outcomes[place];
            }
        }
    }

    public void Write(BinaryWriter writer)
    {
        last.Write(writer);
        writer.Write(Level);
        writer.WriteArray<Outcome>(outcomes);
    }

    private static Outcome OutcomeOf(RegimeState state) =>
        state switch
        {
            { CteBreach: true } => Outcome.CteBreach,
            { VarBreach: true } => Outcome.VarBreach,
            _ => Outcome.Within,
        };

    /// <summary>Early in an epoch, the ring reaches back to sequences that are negative.</summary>
    private static int PlaceOf(long sequence) => (int)((sequence % Length + Length) % Length);

    private int CountOf(Outcome outcome) => MemoryMarshal.AsBytes(outcomes.AsSpan()).Count((byte)outcome);

    /// <summary>Clears the places that the move passes over. A new epoch or level clears them all.</summary>
    private void MoveTo(StateId id, double level)
    {
        var carriesOn = id.Epoch == last.Epoch && level == Level;
        var passed = carriesOn ? Math.Min(Length, id.Sequence - last.Sequence) : Length;
        for (var back = 0; back < passed; back++)
        {
            outcomes[PlaceOf(id.Sequence - back)] = Outcome.None;
        }

        last = id;
        Level = level;
    }
}
