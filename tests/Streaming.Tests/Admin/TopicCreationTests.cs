using Confluent.Kafka;
using Confluent.Kafka.Admin;
using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Admin;

/// <summary>The embedded broker has no admin API, so each test gives the answers of a cluster itself.</summary>
public sealed class TopicCreationTests
{
    private readonly TopicSpecification topic = new()
    {
        Name = "regime.checkpoints",
        ReplicationFactor = 3,
        Configs = TopicPolicy.For(Topic.FilterCheckpoints),
    };

    [Fact]
    public async Task Only_the_settings_that_a_service_names_are_left_out()
    {
        string[] locked = ["segment.ms", "min.cleanable.dirty.ratio"];

        var answer = await CreateAsync(asked =>
            locked.FirstOrDefault(asked.Configs.ContainsKey) is { } name
                ? new Error(ErrorCode.PolicyViolation, $"Config property '{name}' is not allowed")
                : ErrorCode.NoError
        );

        Assert.False(answer.IsError);
        Assert.Equal(["cleanup.policy", "segment.bytes"], topic.Configs.Keys);
    }

    [Fact]
    public async Task A_service_that_names_none_gets_only_the_cleanup()
    {
        var answer = await CreateAsync(asked => asked.Configs.Count > 1 ? ErrorCode.InvalidConfig : ErrorCode.NoError);

        Assert.False(answer.IsError);
        Assert.Equal(new() { ["cleanup.policy"] = "compact" }, topic.Configs);
    }

    [Fact]
    public async Task A_service_that_refuses_compaction_gets_no_topic_without_it()
    {
        var refusal = new Error(ErrorCode.PolicyViolation, "cleanup.policy must be delete");

        var answer = await CreateAsync(asked =>
            asked.Configs.ContainsKey("cleanup.policy") ? refusal : ErrorCode.NoError
        );

        Assert.Equal(refusal, answer);
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(2, 2)]
    public async Task With_two_brokers_up_it_settles_for_two_replicas_only_if_there_is_no_third(
        int brokers,
        int expected
    )
    {
        await CreateAsync(asked =>
            asked.ReplicationFactor > brokers ? ErrorCode.InvalidReplicationFactor : ErrorCode.NoError
        );

        Assert.Equal(expected, topic.ReplicationFactor);
    }

    private Task<Error> CreateAsync(Func<TopicSpecification, Error> answer) =>
        new TopicCreation(asked => Task.FromResult(answer(asked))) { FewestReplicas = 2 }.RunAsync(topic);
}
