using System.Globalization;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Tests.Loop.Harness;

namespace RegimeMonitor.Streaming.Tests.Loop;

/// <summary>The takeover of a stage that, like Ingest, has no checkpoints. Its input holds the prices 1 to 4.</summary>
public sealed class OffsetTakeoverTests : IDisposable
{
    private const long LongAgo = 1;

    private readonly Rig rig = new();
    private readonly PricesStage stage = new();
    private readonly Owner owner;

    public OffsetTakeoverTests()
    {
        owner = rig.NewOwner(stage);
        rig.Feed(Topic.Ticks, partition: 0, 1, 2, 3, 4);
    }

    [Fact]
    public void It_resumes_at_the_committed_offset()
    {
        rig.Committed[0] = 3;

        Assert.Equal(3, owner.TakeOver().Position);
        Assert.Empty(stage.Losses);
    }

    [Fact]
    public void It_counts_and_skips_what_expired_after_the_committed_offset()
    {
        rig.Committed[0] = 1;
        rig.Expire(Topic.Ticks, before: 3);

        Assert.Equal(3, owner.TakeOver().Position);
        Assert.Equal(2, owner.Metrics.LostRecords.Value);
        Assert.Equal(3, rig.Committed[0]);
    }

    [Fact]
    public void A_partition_that_was_never_read_has_lost_nothing()
    {
        Journal(partition: 1, price: 9, new RecordSource("another.feed", 0, 70));

        Assert.Equal(0, owner.TakeOver().Position);
        Assert.Empty(stage.Losses);
    }

    [Fact]
    public void With_no_committed_offset_it_resumes_where_the_least_advanced_journal_partition_stands()
    {
        Journal(partition: 0, price: 4, InputAt(3));
        Journal(partition: 1, price: 2, InputAt(1));

        Assert.Equal(1, owner.TakeOver().Position);
        Assert.Empty(stage.Losses);
    }

    [Fact]
    public void With_no_committed_offset_it_counts_what_expired_after_the_journal_s_last_tick()
    {
        Journal(partition: 0, price: 1, InputAt(0));
        rig.Expire(Topic.Ticks, before: 3);

        Assert.Equal(3, owner.TakeOver().Position);
        Assert.Equal(2, owner.Metrics.LostRecords.Value);
        Assert.False(Assert.Single(stage.Losses).TopicIsNew);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(500)]
    public void A_topic_that_lacks_the_journal_s_last_tick_is_new_however_far_it_has_grown(long formerOffset)
    {
        Journal(partition: 0, price: 77, InputAt(formerOffset));

        Assert.Equal(0, owner.TakeOver().Position);
        Assert.True(Assert.Single(stage.Losses).TopicIsNew);
    }

    [Fact]
    public void A_copy_of_the_topic_is_read_on_after_the_journal_s_last_tick()
    {
        Journal(partition: 0, price: 2, InputAt(500));
        rig.Committed[0] = 501;

        Assert.Equal(2, owner.TakeOver().Position);
        Assert.True(Assert.Single(stage.Losses).TopicIsNew);
    }

    public void Dispose() => rig.Dispose();

    private static Tick PriceOf(int price) => new(Rig.Symbol, DateTime.UnixEpoch) { Price = price };

    private RecordSource InputAt(long offset) => new(rig.Cluster.Topics[Topic.Ticks], Partition: 0, offset);

    private void Journal(int partition, int price, RecordSource source) =>
        rig.Write(Topic.Journal, partition, Rig.Symbol, new TickArrived(PriceOf(price), source, LongAgo).Encode());

    /// <summary>Journals each number as a price.</summary>
    private sealed class PricesStage : IStage, IPipeline
    {
        public Topology Topology { get; } = new("stateless", Topic.Ticks);

        public List<InputLost> Losses { get; } = [];

        public IPipeline Open(Snapshot snapshot) => this;

        public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs, IScheduler clock) =>
            inputs.OfType<Received>().Select(ToJournal).Merge(inputs.OfType<InputLost>().Effect(Losses.Add));

        private static OutputRecord ToJournal(Received record)
        {
            var tick = PriceOf(int.Parse(record.Value, CultureInfo.InvariantCulture));
            return new OutputRecord(Topic.Journal, tick.Symbol, new TickArrived(tick, record.Source, record.Timestamp));
        }
    }
}
