using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Kafka;

public sealed class TopicPolicyTests
{
    private readonly Dictionary<Topic, Dictionary<string, string>> configs = Enum.GetValues<Topic>()
        .ToDictionary(topic => topic, topic => TopicPolicy.For(topic, 3));

    [Fact]
    public void The_topics_that_it_creates_pass_its_own_check() =>
        Assert.Empty(TopicPolicy.Check(new TopicNames(), configs));

    [Theory]
    [InlineData(
        "FilterCheckpoints",
        "cleanup.policy",
        "compact,delete",
        true,
        "regime.checkpoints has cleanup.policy=compact,delete"
    )]
    [InlineData("Journal", "cleanup.policy", "compact", true, "regime.journal has cleanup.policy=compact")]
    [InlineData("Journal", "retention.ms", "9999999999", false, "regime.parameters is compacted sooner")]
    [InlineData(
        "States",
        "unclean.leader.election.enable",
        "true",
        false,
        "regime.states allows unclean leader election"
    )]
    public void A_setting_that_would_lose_data_is_named(
        string topic,
        string setting,
        string value,
        bool isFatal,
        string text
    )
    {
        configs[Enum.Parse<Topic>(topic)][setting] = value;

        var problem = Assert.Single(TopicPolicy.Check(new TopicNames(), configs));

        Assert.Equal(isFatal, problem.IsFatal);
        Assert.StartsWith(text, problem.Text, StringComparison.Ordinal);
    }
}
