using RegimeMonitor.Streaming;

namespace RegimeMonitor.EndToEnd.Tests.Clusters;

/// <summary>
/// A stage starts while a topic that it must first read is written without a pause. Apache Kafka then never signals
/// the topic's end. The embedded broker does, so these would prove nothing there.
/// </summary>
public sealed class BusyTopicTests : IDisposable
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(2);

    private readonly Deployment deployment;

    public BusyTopicTests()
    {
        Assert.SkipWhen(OutsideCluster.Brokers is null, "needs Apache Kafka in REGIME_TEST_BROKERS");
        deployment = new Deployment(partitions: 1);
    }

    [Fact]
    public void Filter_starts_again_while_ticks_are_being_rejected()
    {
        var states = deployment.Listen(Topic.States);
        deployment.Run("ingest").Ready();
        deployment.Run("filter").Ready().Stop();
        KeepSending("""{"symbol":"WRONG","price":0}""", seenOn: Topic.Rejected);

        deployment.Run("filter");
        deployment.Send(Market.Return("SPX", day: 0, 0.001));

        Assert.Equal("SPX", Assert.Single(states.WaitFor(1).States).Symbol);
    }

    [Fact]
    public void Ingest_begins_a_new_feed_while_another_keeps_the_journal_busy()
    {
        var newFeed = $"{deployment.Prefix}.more-ticks";
        deployment.Run("ingest,filter").Ready();
        KeepSending("""{"symbol":"BUSY","price":100}""", seenOn: Topic.States);

        var second = deployment.Run("ingest", "--input-topic", newFeed);

        second.WaitForLog($"Reading {newFeed} partition 0");
    }

    public void Dispose() => deployment.Dispose();

    /// <summary>Sends the tick for the rest of the test, and returns once its effect is seen on a topic.</summary>
    private void KeepSending(string tick, Topic seenOn)
    {
        deployment.Own(new Repeater(TickInterval, () => deployment.SendText(key: null, tick)));
        Eventually.True(() => deployment.Ends(seenOn)[0] > 0);
    }
}
