using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Tests.Loop.Harness;

namespace RegimeMonitor.Streaming.Tests.Loop;

/// <summary>The takeover of a stage that, like Ingest, has no checkpoints.</summary>
public sealed class OffsetTakeoverTests : IDisposable
{
    private readonly Rig rig = new();
    private readonly Owner owner;

    public OffsetTakeoverTests()
    {
        owner = rig.NewOwner(new TotalsStage { Topology = new Topology("stateless", Topic.Ticks) });
        rig.Feed(Topic.Ticks, partition: 0, 1, 2, 3, 4);
    }

    [Fact]
    public void It_resumes_at_the_committed_offset()
    {
        rig.Committed[0] = 3;

        Assert.Equal(3, owner.TakeOver().Position);
        Assert.Empty(owner.Stage.Losses);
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
    public void With_a_journal_but_no_committed_offset_it_says_that_offsets_start_again()
    {
        rig.Feed(Topic.Journal, partition: 1, 1);

        Assert.Equal(0, owner.TakeOver().Position);
        Assert.True(Assert.Single(owner.Stage.Losses).TopicIsNew);
    }

    public void Dispose() => rig.Dispose();
}
