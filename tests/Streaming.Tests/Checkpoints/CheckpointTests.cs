using CsCheck;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Checkpoints;

/// <summary>The embedded broker does not compact, so compaction is tested here, on a log in memory.</summary>
public sealed class CheckpointTests
{
    private readonly MemoryLog log = new();

    private enum Move
    {
        Put,
        Remove,
        Checkpoint,
        FreezeInCheckpoint,
        WakeFormerOwner,
        CopyTopic,
    }

    [Fact]
    public void A_checkpoint_holds_only_the_symbols_that_changed()
    {
        var owner = new LogOwner(log);
        for (var i = 0; i < 100; i++)
        {
            owner.Store.Put($"S{i}", new Number(i));
        }

        log.Append(owner.Plan());

        owner.Store.Put("S5", new Number(-1));

        Assert.Equal(["0/1/S5", "0/marker"], owner.Plan().Select(record => record.Key));
    }

    [Fact]
    public void A_state_too_large_for_a_record_comes_back_whole_and_can_shrink()
    {
        var owner = new LogOwner(log);
        int[] sizes = [2_000_000, 7];
        foreach (var size in sizes)
        {
            owner.Store.Put("BOOK", new Number(size) { Padding = size });
            log.Append(owner.Plan());

            Assert.All(log.Records, record => Assert.False(record.Value?.Length > 1_000_000));
            Assert.Equal(new() { ["BOOK"] = size }, Restore(log, compacted: true));
        }
    }

    [Fact]
    public void Shared_state_too_large_for_a_record_comes_back_whole_and_is_not_written_while_unchanged()
    {
        var owner = new LogOwner(log) { Shared = new byte[2_000_000] };
        new Random(1).NextBytes(owner.Shared);
        log.Append(owner.Plan());

        Assert.All(log.Records, record => Assert.False(record.Value?.Length > 1_000_000));
        Assert.Equal(owner.Shared, log.Read(compacted: true).Latest()!.Snapshot.Shared);
        Assert.Equal(["0/marker"], owner.Plan().Select(record => record.Key));
    }

    [Fact]
    public void A_missing_symbol_is_an_error()
    {
        var owner = new LogOwner(log);
        owner.Store.Put("A", new Number(1));
        log.Append(owner.Plan().Skip(1));

        var error = Assert.Throws<FatalException>(() => log.Read(compacted: false).Latest());

        Assert.Contains("holds 1 of the 2 records of", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_last_closed_checkpoint_survives_crashes_woken_owners_compaction_and_copying()
    {
        var moves = Gen.Int[0, 10].Select(MoveOf);
        var steps = Gen.Select(moves, Gen.Int[0, 3], Gen.Double[0, 1], (move, which, share) =>
            new Step(move, which, share)
        );

        steps.Array[80].ForAll(300, Play);
    }

    private static Move MoveOf(int draw) =>
        draw switch
        {
            < 4 => Move.Put,
            4 => Move.Remove,
            < 8 => Move.Checkpoint,
            8 => Move.FreezeInCheckpoint,
            9 => Move.WakeFormerOwner,
            _ => Move.CopyTopic,
        };

    private static void Play(Step[] steps)
    {
        var history = new History();
        foreach (var (index, step) in steps.Index())
        {
            history.Take(step, value: index);

            Assert.Equal(history.LastClosed, Restore(history.Log, compacted: false));
            Assert.Equal(history.LastClosed, Restore(history.Log, compacted: true));
        }
    }

    /// <summary>The values that a new owner would find, or null if there is no checkpoint.</summary>
    private static Dictionary<string, int>? Restore(MemoryLog log, bool compacted)
    {
        var checkpoint = log.Read(compacted).Latest();
        return checkpoint is null ? null : ValuesOf(Number.Open(checkpoint.Snapshot));
    }

    private static Dictionary<string, int> ValuesOf(SymbolStore<Number> store) =>
        store.Symbols.ToDictionary(symbol => symbol, symbol => store.Find(symbol)!.Value);

    /// <param name="Move">What happens.</param>
    /// <param name="Which">The symbol or the former owner that it happens to.</param>
    /// <param name="Share">How much of a checkpoint is written before a freeze.</param>
    private sealed record Step(Move Move, int Which, double Share);

    /// <summary>A partition's owners, one after another, and the values that a restore must give.</summary>
    private sealed class History
    {
        private readonly List<LogOwner> formerOwners = [];
        private LogOwner owner;

        public History() => owner = new LogOwner(Log);

        public MemoryLog Log { get; private set; } = new();

        public Dictionary<string, int>? LastClosed { get; private set; }

        public void Take(Step step, int value)
        {
            switch (step.Move)
            {
                case Move.Put:
                    owner.Store.Put($"S{step.Which}", new Number(value));
                    break;
                case Move.Remove:
                    owner.Store.Remove($"S{step.Which}");
                    break;
                case Move.Checkpoint:
                    Checkpoint(share: 1);
                    break;
                case Move.FreezeInCheckpoint:
                    Checkpoint(step.Share);
                    formerOwners.Add(owner);
                    owner = new LogOwner(Log);
                    Checkpoint(share: 1);
                    break;
                case Move.CopyTopic:
                    Log = Log.Copy();
                    formerOwners.Clear();
                    owner = new LogOwner(Log);
                    Checkpoint(share: 1);
                    break;
                case Move.WakeFormerOwner when step.Which < formerOwners.Count:
                    formerOwners[step.Which].Store.Put("S0", new Number(-1));
                    formerOwners[step.Which].Write(share: 1);
                    break;
            }
        }

        private void Checkpoint(double share)
        {
            var written = owner.Write(share);
            if (written.Exists(IsMarker))
            {
                LastClosed = ValuesOf(owner.Store);
            }
        }

        private static bool IsMarker(LogRecord record) =>
            record.Value is not null && record.Key.EndsWith("marker", StringComparison.Ordinal);
    }
}
