using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Tests.Loop.Harness;

namespace RegimeMonitor.Streaming.Tests.Loop;

public sealed class StageSessionTests : IDisposable
{
    private static readonly TimeSpan Freeze = TimeSpan.FromSeconds(2);

    private readonly Rig rig = new();

    /// <summary>This is the crash that docs/architecture.md works through.</summary>
    [Fact]
    public void A_crash_between_output_and_checkpoint_loses_nothing_and_repeats_nothing()
    {
        // The first owner, of generation 0, reads offsets 0 to 2 and checkpoints.
        var first = rig.NewOwner(new TotalsStage { CrashesAt = 15 }).Start();
        rig.Feed(1, 2, 3);
        first.RunTo(3);
        first.Checkpoint();

        // It reads offset 3, and crashes between the two outputs of offset 4.
        rig.Feed(4, 5, 6);
        Assert.Throws<InvalidOperationException>(() => first.RunTo(6));
        first.Dispose();
        Assert.Equal(["claim", "0/0/settings", "0/marker", "0/0/SPX", "0/marker"], rig.CheckpointKeys());
        var marker = rig.Marker();
        Assert.Equal(3, marker.InputOffset);
        Assert.Equal([3, 3], marker.OutputOffsets.Values);
        Assert.Equal(["0:0", "1:0", "2:0", "3:0", "4:0"], rig.Positions(Topic.States));
        Assert.Equal(["0:1", "1:1", "2:1", "3:1"], rig.Positions(Topic.Alerts));

        // The second owner, of generation 5, replays offsets 3 and 4, checkpoints, and goes on with offset 5.
        var second = rig.NewOwner().Start();
        second.RunTo(6);
        Assert.Equal(3, second.RecordsRead);
        Assert.Equal(
            ["claim", "5/0/SPX", "5/0/settings", "5/marker", "-0/marker", "-0/0/settings", "-0/0/SPX"],
            rig.CheckpointKeys()[5..]
        );
        Assert.Equal(5, rig.Marker().InputOffset);
        Assert.Equal([1, 3, 6, 10, 15, 21], rig.Totals(Topic.States));
        Assert.Equal([1, 3, 6, 10, 15, 21], rig.Totals(Topic.Alerts));
    }

    [Fact]
    public void After_a_handover_the_next_owner_has_nothing_to_replay()
    {
        var first = StartAndRead(1, 2, 3);

        first.Seat.Remove(partition: 0, isOrderly: true);
        first.RunRound();

        Assert.Equal(3, rig.Marker().InputOffset);
        rig.Feed(4);
        var second = rig.NewOwner().Start();
        second.RunTo(4);
        first.RunRound();
        Assert.Equal(1, second.RecordsRead);
        Assert.Equal([1, 3, 6, 10], rig.Totals(Topic.States));
    }

    [Fact]
    public void A_partition_that_is_lost_is_not_checkpointed()
    {
        var owner = StartAndRead(1, 2, 3);

        owner.Seat.Remove(partition: 0, isOrderly: false);
        owner.RunRound();
        owner.Dispose();

        Assert.Equal(["claim", "0/0/settings", "0/marker"], rig.CheckpointKeys());
    }

    [Fact]
    public void An_owner_that_wakes_from_a_freeze_does_not_repeat_its_successor()
    {
        var frozen = StartAndRead(1, 2);
        frozen.Seat.Expel();
        rig.Clock.Advance(Freeze);
        rig.Feed(3, 4);
        rig.NewOwner().Start().RunTo(4);

        var askedBefore = frozen.Seat.CommitsAsked;
        frozen.RunUntil(() => frozen.Seat.CommitsAsked >= askedBefore + 3 || frozen.RecordsRead > 2);

        Assert.Equal([1, 3, 6, 10], rig.Totals(Topic.States));
        Assert.False(frozen.IsReady);
    }

    [Fact]
    public void An_owner_whose_lease_ran_out_reads_on_once_the_coordinator_confirms_it()
    {
        var owner = StartAndRead(1, 2);
        var askedBefore = owner.Seat.CommitsAsked;
        rig.Clock.Advance(Freeze);
        rig.Feed(3);

        owner.RunTo(3);

        Assert.Equal(askedBefore + 1, owner.Seat.CommitsAsked);
        Assert.Equal([1, 3, 6], rig.Totals(Topic.States));
    }

    [Fact]
    public void A_lost_connection_makes_the_owner_unready_until_the_coordinator_confirms_it()
    {
        var owner = rig.NewOwner().Start();

        owner.Seat.ReportTrouble();
        owner.RunRound();

        Assert.False(owner.IsReady);
        owner.RunUntil(() => owner.IsReady);
    }

    [Fact]
    public void A_partition_that_retention_overtakes_is_restored_again_past_the_gap()
    {
        // The takeover finds an empty topic. Records come and go before the loop begins to read.
        var owner = rig.NewOwner();
        owner.Seat.Assign(partition: 0);
        owner.RunRound();
        Wait.Until(() => owner.Metrics.Checkpoints.Value == 1);
        rig.Feed(1, 2, 30, 40);
        rig.Expire(Topic.Journal, before: 2);

        owner.RunTo(4);

        Assert.Equal(2, owner.Metrics.LostRecords.Value);
        Assert.Equal([30, 70], rig.Totals(Topic.States));
    }

    [Fact]
    public void A_damaged_checkpoint_stops_the_stage()
    {
        rig.Write(Topic.FilterCheckpoints, partition: 0, "0/marker", [CheckpointFormat.Version]);

        var error = Assert.Throws<FatalException>(() => rig.NewOwner().Start());

        Assert.StartsWith(
            "A checkpoint in regime.checkpoints partition 0 is damaged",
            error.Message,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => rig.Dispose();

    private Owner StartAndRead(params int[] numbers)
    {
        var owner = rig.NewOwner().Start();
        rig.Feed(numbers);
        owner.RunTo(numbers.Length);
        return owner;
    }
}
