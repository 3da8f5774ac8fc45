using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Tests.Loop.Harness;

namespace RegimeMonitor.Streaming.Tests.Loop;

/// <summary>What the loop does about a record that throws, or that is slow.</summary>
public sealed class TroubleTests : IDisposable
{
    private const int Poison = 13;

    // This is longer than the owner's lease, and as long as the time between checkpoints.
    private static readonly TimeSpan SlowStep = TimeSpan.FromSeconds(5);

    private readonly Rig rig = new();

    [Fact]
    public void A_record_that_throws_is_set_aside_once_and_a_replay_gives_the_same_totals()
    {
        var stage = new TotalsStage
        {
            Topology = new TotalsStage().Topology with { Derived = [Topic.States, Topic.Alerts, Topic.Rejected] },
            OnStep = number => ArgumentOutOfRangeException.ThrowIfEqual(number, Poison),
        };
        var first = rig.NewOwner(stage).Start();
        rig.Feed(1, Poison, 2);
        first.RunTo(3);
        first.Seat.Expel();

        rig.Feed(3);
        rig.NewOwner(stage).Start().RunTo(4);

        Assert.Equal([1, 3, 6], rig.Totals(Topic.States));
        Assert.Equal(["1:0"], rig.Positions(Topic.Rejected));
        Assert.Contains("""regime_rejections_total{stage="totals",reason="set-aside"} 1""", first.Registry.Scrape());
    }

    [Fact]
    public async Task While_a_step_is_stuck_the_lag_grows_and_the_stage_is_not_ready()
    {
        using var inStep = new ManualResetEventSlim();
        using var mayEnd = new ManualResetEventSlim();
        var owner = rig.NewOwner(new TotalsStage { OnStep = Block }).Start();
        rig.Feed(1);
        var loop = Task.Run(() => owner.RunTo(3), TestContext.Current.CancellationToken);
        Wait.Until(() => inStep.IsSet);

        rig.Feed(2, 3);
        rig.Clock.Advance(SlowStep);
        owner.Watch();
        var whileStuck = owner.Registry.Scrape();
        mayEnd.Set();
        await loop;

        Assert.Contains("""regime_stage_ready{stage="totals"} 0""", whileStuck);
        Assert.Contains(
            """regime_consumer_lag_records{stage="totals",topic="regime.journal",partition="0"} 3""",
            whileStuck
        );
        owner.RunRound();
        owner.Watch();
        Assert.True(owner.IsReady);

        void Block(int number)
        {
            inStep.Set();
            mayEnd.Wait(Wait.Limit);
        }
    }

    [Fact]
    public void Checkpoints_go_on_between_steps_that_each_outlast_the_lease()
    {
        var owner = rig.NewOwner(new TotalsStage { OnStep = _ => TakeLong() }).Start();
        rig.Feed([.. Enumerable.Range(1, 30)]);

        owner.RunUntil(() => owner.Metrics.Checkpoints.Value > 1);

        Assert.InRange(rig.Marker().InputOffset, 1, 29);

        // A round ends by the real clock, so the step must take more than a round of that too.
        void TakeLong()
        {
            rig.Clock.Advance(SlowStep);
            Thread.Sleep(50);
        }
    }

    public void Dispose() => rig.Dispose();
}
