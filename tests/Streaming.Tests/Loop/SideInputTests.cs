using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Text;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Tests.Loop.Harness;

namespace RegimeMonitor.Streaming.Tests.Loop;

public sealed class SideInputTests : IDisposable
{
    private readonly Rig rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public void Each_side_input_goes_on_from_its_own_offset()
    {
        var first = rig.NewOwner(new FirstSightStage()).Start();
        rig.Feed(Topic.Parameters, partition: 0, 1);
        rig.Feed(Topic.Previews, partition: 0, 2, 3);
        first.RunUntil(() => first.RecordsRead == 3);
        first.Checkpoint();
        first.Seat.Expel();

        var worker = rig.NewOwner(new FirstSightStage()).TakeOver();

        Assert.Equal(new() { [Topic.Parameters] = 1, [Topic.Previews] = 2 }, worker.SidePositions);
    }

    [Fact]
    public void What_a_side_input_gave_is_published_once_though_two_owners_in_a_row_are_killed()
    {
        var first = rig.NewOwner(new FirstSightStage()).Start();
        rig.Feed(Topic.Previews, partition: 0, 1, 2);
        first.RunUntil(() => first.RecordsRead == 2);
        first.Seat.Expel();

        // The second owner dies after its first checkpoint, before it has read a side input.
        rig.NewOwner(new FirstSightStage()).TakeOver();
        rig.Feed(Topic.Previews, partition: 0, 3);
        var third = rig.NewOwner(new FirstSightStage()).Start();
        third.RunUntil(() => third.RecordsRead == 3);

        Assert.Equal([1, 2, 3], rig.Totals(Topic.Alerts));
    }

    [Fact]
    public void A_checkpoint_of_format_1_has_the_offset_of_the_parameters_and_its_rules_end_with_the_replay()
    {
        rig.Feed(Topic.Parameters, partition: 0, 1, 2);
        rig.Write(Topic.FilterCheckpoints, partition: 0, CheckpointKey.Claim, [1]);
        rig.Write(Topic.FilterCheckpoints, partition: 0, "0/marker", Binary.Encode(WriteMarkerOfFormat1));
        var stage = new FirstSightStage();

        var worker = rig.NewOwner(stage).TakeOver();

        Assert.Equal(new() { [Topic.Parameters] = 2, [Topic.Previews] = 0 }, worker.SidePositions);
        Assert.Equal([1, CheckpointFormat.Version], stage.FormatsOpened);
    }

    private static void WriteMarkerOfFormat1(BinaryWriter writer)
    {
        const byte Version = 1;
        const long InputOffset = 0;
        const long SideOffset = 2;
        const long AlertsOffset = 0;
        const int Records = 0;
        const int Partitions = 2;
        writer.Write(Version);
        writer.Write(InputOffset);
        writer.Write(SideOffset);
        writer.Write7BitEncodedInt(1);
        writer.Write("Alerts");
        writer.Write(AlertsOffset);
        writer.Write(Records);
        writer.Write(Partitions);
        writer.Write("{}");
        writer.WriteArray<byte>([]);
    }

    /// <summary>Publishes each number of its side inputs as an alert, unless it has done so before.</summary>
    private sealed class FirstSightStage : IStage
    {
        public Topology Topology { get; } =
            new("first-sight", Topic.Journal)
            {
                Checkpoints = Topic.FilterCheckpoints,
                Derived = [Topic.Alerts],
                Sides = [Topic.Parameters, Topic.Previews],
                Recalled = Topic.Alerts,
            };

        public List<int> FormatsOpened { get; } = [];

        public IPipeline Open(Snapshot snapshot)
        {
            FormatsOpened.Add(snapshot.Format);
            return new Pipeline(snapshot);
        }
    }

    private sealed class Pipeline(Snapshot snapshot) : IPipeline
    {
        private readonly SymbolStore<Sight> seen = new(snapshot, (number, _) => new Sight(number));

        public ISymbolStore Store => seen;

        public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs, IScheduler clock) =>
            Observable.Merge(
                inputs.OfType<PublishedEarlier>().Effect(earlier => Note(earlier.Record)),
                inputs
                    .OfType<Received>()
                    .Where(record => seen.Find(NumberOf(record)) is null)
                    .Select(record => new OutputRecord(Topic.Alerts, record.Key, Note(record)))
            );

        private static string NumberOf(Received record) => Encoding.ASCII.GetString(record.Value!);

        private Sight Note(Received record) => seen.Put(NumberOf(record), new Sight(NumberOf(record)));
    }

    private sealed record Sight(string Number) : IStorable, IMessage
    {
        public void Write(BinaryWriter writer) => writer.Write(Number);

        public byte[] Encode() => Encoding.ASCII.GetBytes(Number);
    }
}
