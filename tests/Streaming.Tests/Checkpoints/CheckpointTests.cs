using CsCheck;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Checkpoints;

/// <summary>The embedded broker does not compact, so compaction is tested here, on a log in memory.</summary>
public sealed class CheckpointTests
{
    private readonly List<(string Key, byte[]? Value)> log = [];

    [Fact]
    public void A_checkpoint_holds_only_the_symbols_that_changed()
    {
        var owner = TakeOver();
        Enumerable.Range(0, 100).ToList().ForEach(i => owner.Store.Put($"S{i}", new Number(i)));
        log.AddRange(owner.Checkpoint());

        owner.Store.Put("S5", new Number(-1));

        Assert.Equal(["0/1/S5", "0/marker"], owner.Checkpoint().Select(record => record.Key));
    }

    [Fact]
    public void A_state_too_large_for_a_record_comes_back_whole_and_can_shrink()
    {
        var owner = TakeOver();
        foreach (var value in (int[])[2_000_000, 7])
        {
            owner.Store.Put("BOOK", new Number(value) { Padding = value });
            log.AddRange(owner.Checkpoint());

            Assert.All(log, record => Assert.False(record.Value?.Length > 1_000_000));
            Assert.Equal(new() { ["BOOK"] = value }, Values(Open(Read(compacted: true).Latest()!.Snapshot)));
        }
    }

    [Fact]
    public void A_missing_symbol_is_an_error()
    {
        var owner = TakeOver();
        owner.Store.Put("A", new Number(1));
        log.AddRange(owner.Checkpoint().Skip(1));

        Assert.Contains(
            "holds 0 of the 1 symbols",
            Assert.Throws<FatalException>(() => Read(compacted: false).Latest()).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_last_closed_checkpoint_survives_crashes_woken_owners_and_compaction() =>
        Gen.Select(Gen.Int[0, 9], Gen.Int[0, 3], Gen.Double[0, 1])
            .Array[80]
            .ForAll(300, steps =>
            {
                log.Clear();
                var (owner, former) = (TakeOver(), new List<Owner>());
                Dictionary<string, int>? closed = null;
                foreach (var (index, (action, symbol, share)) in steps.Index())
                {
                    if (action < 4)
                    {
                        owner.Store.Put($"S{symbol}", new Number(index));
                    }
                    else if (action == 4)
                    {
                        owner.Store.Remove($"S{symbol}");
                    }
                    else if (action < 9)
                    {
                        // An owner is frozen in the middle of a checkpoint, and keeps the rest of it for later.
                        owner.Unsent.AddRange(owner.Checkpoint());
                        var written = owner.Write(
                            log,
                            action == 8 ? (int)(share * owner.Unsent.Count) : owner.Unsent.Count
                        );
                        closed = written.Exists(record =>
                            record.Value is not null && record.Key.EndsWith("marker", StringComparison.Ordinal)
                        )
                            ? Values(owner.Store)
                            : closed;
                        if (action == 8)
                        {
                            former.Add(owner);
                            owner = TakeOver();
                            log.AddRange(owner.Checkpoint());
                            closed = Values(owner.Store);
                        }
                    }
                    else if (former.ElementAtOrDefault(symbol) is { } woken)
                    {
                        woken.Store.Put("S0", new Number(-1));
                        woken.Unsent.AddRange(woken.Checkpoint());
                        woken.Write(log, woken.Unsent.Count);
                    }

                    Assert.All([false, true], compacted =>
                        Assert.Equal(
                            closed,
                            Read(compacted).Latest() is { } found ? Values(Open(found.Snapshot)) : null
                        )
                    );
                }
            });

    private static SymbolStore<Number> Open(Snapshot snapshot) => new(snapshot, (_, reader) => Number.Read(reader));

    private static Dictionary<string, int> Values(SymbolStore<Number> store) =>
        store.Symbols.ToDictionary(symbol => symbol, symbol => store.Find(symbol)!.Value);

    private Owner TakeOver()
    {
        log.Add((CheckpointKey.Claim, CheckpointFormat.Claim));
        var found = Read(compacted: true);
        return new Owner(
            Open(found.Latest()?.Snapshot ?? Snapshot.Empty("{}")),
            new CheckpointPlanner(log.Count - 1, found.Keys, null)
        );
    }

    private CheckpointLog Read(bool compacted)
    {
        var read = new CheckpointLog("the log");
        foreach (
            var (offset, (key, value)) in compacted
                ? log.Index()
                    .GroupBy(record => record.Item.Key, (_, all) => all.Last())
                    .Where(record => record.Item.Value is not null)
                : log.Index()
        )
        {
            read.Add(offset, key, value);
        }

        return read;
    }

    private sealed record Number(int Value) : IStorable
    {
        public int Padding { get; init; }

        public static Number Read(BinaryReader reader) =>
            reader.ReadArray<byte>() is var padding ? new(reader.ReadInt32()) { Padding = padding.Length } : null!;

        public void Write(BinaryWriter writer)
        {
            writer.WriteArray<byte>(new byte[Padding]);
            writer.Write(Value);
        }
    }

    private sealed record Owner(SymbolStore<Number> Store, CheckpointPlanner Planner)
    {
        public List<(string Key, byte[]? Value)> Unsent { get; } = [];

        public List<(string Key, byte[]? Value)> Checkpoint()
        {
            var plan = Planner.Plan(
                Store,
                new Marker
                {
                    InputOffset = 0,
                    SideOffset = 0,
                    OutputOffsets = new Dictionary<Topic, long>(),
                    SymbolCount = Store.Symbols.Count,
                    PartitionCount = 1,
                    Settings = "{}",
                    Shared = [],
                }
            );
            return
            [
                .. plan.Symbols.Append(plan.Marker).Select(record => ($"{record.Key}", (byte[]?)record.Value)),
                .. plan.Obsolete.Select(key => ($"{key}", (byte[]?)null)),
            ];
        }

        public List<(string Key, byte[]? Value)> Write(List<(string Key, byte[]? Value)> log, int count)
        {
            var written = Unsent[..count];
            Unsent.RemoveRange(0, count);
            log.AddRange(written);
            return written;
        }
    }
}
