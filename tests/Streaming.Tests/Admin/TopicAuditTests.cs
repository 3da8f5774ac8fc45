using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Admin;

public sealed class TopicAuditTests
{
    private static readonly Dictionary<string, string> OfCluster = new() { ["min.insync.replicas"] = "2" };

    private readonly Dictionary<Topic, TopicSettings> topics = Enum.GetValues<Topic>()
        .ToDictionary(topic => topic, topic => new TopicSettings(Replicas: 3, TopicPolicy.For(topic), OfCluster));

    [Fact]
    public void The_topics_that_it_creates_pass_its_own_check() => Assert.Empty(Check());

    [Theory]
    [InlineData("FilterCheckpoints", "cleanup.policy=compact,delete", true, "regime.checkpoints has cleanup.policy=")]
    [InlineData("Journal", "cleanup.policy=compact", true, "regime.journal has cleanup.policy=compact")]
    [InlineData("Journal", "retention.ms=9999999999", false, "regime.parameters is compacted sooner")]
    [InlineData("Journal", "retention.ms=-1", false, "regime.parameters is compacted sooner")]
    [InlineData("States", "unclean.leader.election.enable=true", false, "regime.states: unclean leader election")]
    [InlineData(
        "States",
        "min.insync.replicas=1",
        false,
        "regime.states: min.insync.replicas is 1, below the cluster's 2"
    )]
    [InlineData("States", "min.insync.replicas=3", false, "regime.states: min.insync.replicas is 3 with 3 replicas")]
    [InlineData("States", "max.message.bytes=10000", false, "regime.states: max.message.bytes is 10000")]
    public void A_setting_that_would_lose_data_or_stop_a_stage_is_named(
        string name,
        string setting,
        bool isFatal,
        string text
    )
    {
        var topic = Enum.Parse<Topic>(name);
        var own = TopicPolicy.For(topic);
        own[setting.Split('=')[0]] = setting.Split('=')[1];
        topics[topic] = topics[topic] with { Own = own };

        var problem = Assert.Single(Check());

        Assert.Equal(isFatal, problem.IsFatal);
        Assert.StartsWith(text, problem.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void Topics_with_too_few_replicas_are_named_in_one_line()
    {
        topics[Topic.States] = topics[Topic.States] with { Replicas = 2 };
        topics[Topic.Alerts] = topics[Topic.Alerts] with { Replicas = 2 };

        Assert.StartsWith(
            "regime.states, regime.alerts: the replication factor is 2, where it should be 3",
            Check()[0].Text,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(3, "1", "2")]
    [InlineData(3, "2", null)]
    [InlineData(5, "3", null)]
    [InlineData(2, "2", null)]
    [InlineData(1, "1", null)]
    public void A_new_topic_never_gets_fewer_replicas_in_sync_than_the_cluster_asks_for(
        int replicas,
        string ofCluster,
        string? expected
    )
    {
        var inherited = new Dictionary<string, string> { ["min.insync.replicas"] = ofCluster };

        var added = TopicPolicy.Safeguards(new TopicSettings(replicas, TopicPolicy.For(Topic.States), inherited));

        Assert.Equal(expected, added.GetValueOrDefault("min.insync.replicas"));
    }

    private List<TopicProblem> Check() => [.. TopicAudit.Check(new TopicNames(), topics, replicasWanted: 3)];
}
