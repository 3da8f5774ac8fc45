using System.Text;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Tests.Loop.Harness;

namespace RegimeMonitor.Streaming.Tests.Kafka;

public sealed class LogReaderTests : IDisposable
{
    private readonly Rig rig = new();

    [Fact]
    public void Each_stretch_is_read_to_its_own_end_or_to_that_of_its_partition_and_no_further()
    {
        rig.Feed(Topic.States, partition: 0, 10, 11, 12, 13, 14);
        rig.Feed(Topic.States, partition: 1, 20, 21);
        rig.Feed(Topic.Alerts, partition: 0, 30, 31);
        var names = rig.Cluster.Topics;
        Stretch[] stretches =
        [
            new(names[Topic.States], Partition: 0, From: 1, To: 3),
            new(names[Topic.States], Partition: 1, From: 0, To: 9),
            new(names[Topic.Alerts], Partition: 0, From: 1, To: 1),
        ];
        using var reader = new LogReader(rig.Cluster, "test", TestContext.Current.CancellationToken);
        List<string> read = [];

        reader.Read(stretches, record => read.Add(Encoding.ASCII.GetString(record.Message.Value!)));

        Assert.Equal(["11", "12", "20", "21"], read.Order());
    }

    public void Dispose() => rig.Dispose();
}
