using System.Runtime.InteropServices;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>What became of the published forecasts among a symbol's last 250 returns. A backfill's do not count.</summary>
internal sealed class Calibration
{
    public const int Length = TrafficLight.Year;

    // By sequence, in a ring.
    private readonly Outcome[] outcomes = new Outcome[Length];
    private StateId last;

    private enum Outcome : byte
    {
        None,
        Within,
        VarBreach,
        CteBreach,
    }

    /// <summary>That of the VaR and CTE, or 0 before the first forecast.</summary>
    public double Level { get; private set; }

    public int Forecasts => Length - CountOf(Outcome.None);

    public int VarBreaches => CountOf(Outcome.VarBreach) + CteBreaches;

    public int CteBreaches => CountOf(Outcome.CteBreach);

    /// <summary>The zones are those of a full year, so a short record turns red no sooner.</summary>
    public Zone Zone => VarBreaches == 0 ? Zone.Green : TrafficLight.Of(Length, VarBreaches, Level).Zone;

    public static Calibration Read(BinaryReader reader)
    {
        var read = new Calibration { last = StateId.Read(reader), Level = reader.ReadDouble() };
        reader.ReadArray<Outcome>().CopyTo(read.outcomes, 0);
        return read;
    }

    public void Add(RegimeState state)
    {
        if (!state.Id.IsAfter(last))
        {
            return;
        }

        // After a change of level, this return was still judged at the old one.
        var level = state.Next?.Level is > 0 and < 1 ? state.Next.Level : Level;
        var counts = state.IsReady && !state.History && level > 0 && (Level == 0 || level == Level);
        MoveTo(state.Id, level);
        outcomes[Place(state.Sequence)] =
            !counts ? Outcome.None
            : state.CteBreach == true ? Outcome.CteBreach
            : state.VarBreach == true ? Outcome.VarBreach
            : Outcome.Within;
    }

    /// <summary>Fills in the returns that only the other has seen.</summary>
    public void Merge(Calibration other)
    {
        if (other.last.IsAfter(last))
        {
            MoveTo(other.last, other.Level);
        }

        for (
            var sequence = last.Sequence - Length + 1;
            sequence <= other.last.Sequence && (other.last.Epoch, other.Level) == (last.Epoch, Level);
            sequence++
        )
        {
            outcomes[Place(sequence)] = other.outcomes[Place(sequence)];
        }
    }

    public void Write(BinaryWriter writer)
    {
        last.Write(writer);
        writer.Write(Level);
        writer.WriteArray<Outcome>(outcomes);
    }

    private static int Place(long sequence) => (int)((sequence % Length + Length) % Length);

    private int CountOf(Outcome outcome) => MemoryMarshal.AsBytes(outcomes.AsSpan()).Count((byte)outcome);

    private void MoveTo(StateId id, double level)
    {
        var passed = id.Epoch == last.Epoch && level == Level ? Math.Min(Length, id.Sequence - last.Sequence) : Length;
        for (var back = 0; back < passed; back++)
        {
            outcomes[Place(id.Sequence - back)] = Outcome.None;
        }

        (last, Level) = (id, level);
    }
}
