using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Admin;

public sealed class PartitionCountTests
{
    private readonly TopicNames names = new();

    [Theory]
    [InlineData(1, null, 8)]
    [InlineData(1, 4, 4)]
    [InlineData(12, null, 12)]
    [InlineData(12, 4, 12)]
    public void An_empty_topic_that_a_consumer_made_only_sets_a_floor(int found, int? wanted, int expected) =>
        Assert.Equal(expected, PartitionCount.Choose(new() { [Topic.States] = found }, [Topic.States], wanted, names));

    [Fact]
    public void A_topic_with_records_fixes_the_count()
    {
        Dictionary<Topic, int> existing = new() { [Topic.Journal] = 3, [Topic.States] = 1 };

        Assert.Equal(3, PartitionCount.Choose(existing, unused: [Topic.States], wanted: 8, names));
    }

    [Fact]
    public void Topics_with_records_must_agree()
    {
        Dictionary<Topic, int> existing = new() { [Topic.Journal] = 3, [Topic.States] = 1 };

        var error = Assert.Throws<FatalException>(() => PartitionCount.Choose(existing, unused: [], wanted: 8, names));

        Assert.Contains("regime.journal has 3, regime.states has 1", error.Message, StringComparison.Ordinal);
    }

    /// <summary>The hashes are those of Kafka's own test of murmur2, in UtilsTest.</summary>
    [Theory]
    [InlineData("21", -973932308)]
    [InlineData("foobar", -790332482)]
    [InlineData("abc", 479470107)]
    public void A_key_has_the_partition_that_the_java_client_gives_it(string key, int hash) =>
        Assert.Equal((hash & int.MaxValue) % 1000, Librdkafka.PartitionOf(key, partitions: 1000));
}
