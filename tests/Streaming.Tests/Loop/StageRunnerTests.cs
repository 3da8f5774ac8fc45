using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Tests.Loop.Harness;

namespace RegimeMonitor.Streaming.Tests.Loop;

/// <summary>The whole loop, on threads of its own, with the broker's consumer group and the real clock.</summary>
public sealed class StageRunnerTests : IDisposable
{
    private readonly Rig rig = new();

    [Fact]
    public void Totals_carry_on_as_instances_join_and_leave_the_group()
    {
        using var first = new Instance(rig);
        FeedBothPartitions(1, expectedCount: 1);

        using var second = new Instance(rig);
        Wait.Until(() => second.Metrics.Checkpoints.Value > 0);
        FeedBothPartitions(2, expectedCount: 2);

        first.Stop();
        FeedBothPartitions(3, expectedCount: 3);

        second.Stop();
        Assert.Equal([1, 3, 6], rig.Totals(Topic.States, partition: 0));
        Assert.Equal([1, 3, 6], rig.Totals(Topic.States, partition: 1));
    }

    public void Dispose() => rig.Dispose();

    private void FeedBothPartitions(int number, int expectedCount)
    {
        foreach (var partition in rig.Cluster.AllPartitions)
        {
            rig.Feed(Topic.Journal, partition, number);
            Wait.Until(() => rig.Totals(Topic.States, partition).Count >= expectedCount);
        }
    }

    private sealed class Instance : IDisposable
    {
        private readonly CancellationTokenSource stop = new();
        private readonly Task running;

        public Instance(Rig rig)
        {
            var stage = new TotalsStage();
            Metrics = new StageMetrics(new Registry().Factory, stage.Topology);
            var runner = new StageRunner(stage, rig.Cluster, Metrics, NullLogger.Instance);
            running = Task.Factory.StartNew(() => runner.Run(stop.Token), TaskCreationOptions.LongRunning);
        }

        public StageMetrics Metrics { get; }

        public void Stop()
        {
            stop.Cancel();
            running.WaitAsync(Wait.Limit).Join();
        }

        public void Dispose()
        {
            Stop();
            stop.Dispose();
        }
    }
}
