using System.Text;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Tests.Loop.Harness;

namespace RegimeMonitor.Streaming.Tests.Loop;

public sealed class TakeoverTests : IDisposable
{
    private readonly Rig rig = new();
    private readonly TotalsStage stage = new();

    [Fact]
    public void A_replay_restores_the_state_and_publishes_nothing_twice()
    {
        LeaveCheckpointAt2AndOutputTo4();

        var next = rig.NewOwner();
        var worker = next.TakeOver();

        Assert.Equal(2, next.RecordsRead);
        Assert.Equal(4, worker.Position);
        Assert.Equal(10, BitConverter.ToInt32(worker.Pipeline.Store?.Save(Rig.Symbol)));
        Assert.Equal([1, 3, 6, 10], rig.Totals(Topic.States));
    }

    [Fact]
    public void A_replay_goes_as_far_as_the_output_even_if_the_group_has_lost_its_offsets()
    {
        LeaveCheckpointAt2AndOutputTo4();
        rig.Committed.Clear();

        var worker = rig.NewOwner().TakeOver();

        Assert.Equal(4, worker.Position);
    }

    [Fact]
    public void New_settings_apply_only_after_the_replay()
    {
        LeaveCheckpointAt2AndOutputTo4();
        rig.Feed(5);

        rig.NewOwner(new TotalsStage { Weight = 100 }).Start().RunTo(5);

        Assert.Equal([1, 3, 6, 10, 510], rig.Totals(Topic.States));
        Assert.Equal("100", rig.Checkpoint().Snapshot.Settings);
    }

    [Fact]
    public void Input_that_expired_is_counted_as_lost_unless_its_output_is_out()
    {
        LeaveCheckpointAt2AndOutputTo4();
        rig.Feed(5, 6, 7, 8);
        rig.Expire(Topic.Journal, before: 7);

        var next = rig.NewOwner(stage);
        var worker = next.TakeOver();

        // Of the offsets from 2 to 6, which are gone, 2 and 3 had been handled.
        Assert.Equal(3, next.Metrics.LostRecords.Value);
        Assert.Equal(7, worker.Position);
        Assert.Equal(7, rig.Marker().InputOffset);
        var loss = Assert.Single(stage.Losses);
        Assert.False(loss.TopicIsNew);
        Assert.Equal(["10", "10"], loss.LastPublished.Select(record => Encoding.ASCII.GetString(record.Value!)));
    }

    [Fact]
    public void Input_that_ends_before_the_checkpoint_is_read_from_its_start()
    {
        WriteMarker(inputOffset: 1000, partitionCount: 2);

        var next = rig.NewOwner(stage);
        var worker = next.TakeOver();

        Assert.Equal(0, worker.Position);
        Assert.True(Assert.Single(stage.Losses).TopicIsNew);
    }

    [Fact]
    public void Input_that_was_made_anew_and_has_outgrown_the_checkpoint_is_read_from_its_start()
    {
        rig.Feed(1, 2, 3);
        WriteMarker(inputOffset: 2, partitionCount: 2, lastInput: new Bookmark(Timestamp: 1, Digest: 0));

        var next = rig.NewOwner(stage);

        Assert.Equal(0, next.TakeOver().Position);
        Assert.True(Assert.Single(stage.Losses).TopicIsNew);
    }

    /// <summary>The checkpoint had got as far as the number 2, which in the copy is at offset 1.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(1000)]
    public void Input_that_was_copied_under_other_offsets_stops_the_stage_with_the_remedy(long formerOffset)
    {
        rig.Feed(1, 2, 3, 4);
        var two = new Received(
            Topic.Journal,
            new("journal", 0, formerOffset - 1),
            Timestamp: 1,
            Rig.Symbol,
            [(byte)'2']
        );
        WriteMarker(formerOffset, partitionCount: 2, lastInput: Bookmark.Of(two));

        var error = Assert.Throws<FatalException>(() => rig.NewOwner().TakeOver());

        Assert.Contains("regime-monitor migrate", error.Message, StringComparison.Ordinal);
        Assert.Empty(rig.Totals(Topic.States));
    }

    [Fact]
    public void A_checkpoint_that_was_restored_with_a_high_generation_gives_way_to_the_next()
    {
        WriteMarker(inputOffset: 0, partitionCount: 2, generation: 5000);
        var owner = rig.NewOwner().Start();
        rig.Feed(1, 2);
        owner.RunTo(2);

        owner.Checkpoint();

        Assert.Equal(2, rig.Marker().InputOffset);
    }

    [Fact]
    public void A_checkpoint_that_a_former_owner_writes_late_is_ignored()
    {
        var former = rig.NewOwner().Start();
        rig.Feed(1);
        former.RunTo(1);
        former.Seat.Expel();
        rig.Feed(2, 3);
        var successor = rig.NewOwner().Start();
        successor.RunTo(3);
        successor.Checkpoint();

        // It stops before it has noticed anything, and so it checkpoints as if it were still the owner.
        former.Dispose();

        Assert.Equal("0/marker", rig.CheckpointKeys()[^1]);
        var next = rig.NewOwner();
        Assert.Equal(3, next.TakeOver().Position);
        Assert.Equal(0, next.RecordsRead);
    }

    [Fact]
    public async Task A_former_member_gets_no_further_than_its_claim()
    {
        var former = rig.NewOwner();
        former.Seat.Expel();
        using var cancel = new CancellationTokenSource();

        var takeover = Task.Run(() => former.TakeOverOrCancel(partition: 0, cancel.Token), cancel.Token);
        Wait.Until(() => former.Seat.CommitsAsked >= 2 || takeover.IsCompleted);
        await cancel.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => takeover);
        Assert.Equal(["claim"], rig.CheckpointKeys());
    }

    [Fact]
    public void A_partition_that_was_added_to_the_topics_is_refused()
    {
        WriteMarker(inputOffset: 0, partitionCount: 1);

        var error = Assert.Throws<FatalException>(() => rig.NewOwner().TakeOver(partition: 1));

        Assert.StartsWith(
            "regime.journal has 2 partitions, but the monitor's state was built with 1.",
            error.Message,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => rig.Dispose();

    /// <summary>An owner reads the numbers from 1 to 4, checkpoints after the second, and never runs again.</summary>
    private void LeaveCheckpointAt2AndOutputTo4()
    {
        var owner = rig.NewOwner().Start();
        rig.Feed(1, 2);
        owner.RunTo(2);
        owner.Checkpoint();
        rig.Feed(3, 4);
        owner.RunTo(4);
        owner.Seat.Expel();
    }

    private void WriteMarker(long inputOffset, int partitionCount, long generation = 0, Bookmark? lastInput = null)
    {
        var marker = new Marker
        {
            InputOffset = inputOffset,
            LastInput = lastInput,
            OutputOffsets = new Dictionary<Topic, long> { [Topic.States] = 0, [Topic.Alerts] = 0 },
            PartitionCount = partitionCount,
        };
        var planner = new CheckpointPlanner(generation, found: [], CommonState.EncodeSettings("1"), eviction: null);
        var plan = planner.Plan(new TotalsStage().Open(Snapshot.Empty("1")).Store!, shared: [], marker);
        rig.Write(Topic.FilterCheckpoints, partition: 0, CheckpointKey.Claim, CheckpointFormat.Claim);
        foreach (var (key, value) in plan.Symbols.Append(plan.Marker))
        {
            rig.Write(Topic.FilterCheckpoints, partition: 0, key.ToString(), value);
        }
    }
}
