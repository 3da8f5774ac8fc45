using Confluent.Kafka;
using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Embedded;

/// <summary>The embedded broker has no admin API, and its topics have no settings.</summary>
internal sealed class EmbeddedTopicAdmin(IAdminClient admin, TopicNames names) : ITopicAdmin
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    public bool CanChangeTopics => false;

    /// <summary>The broker creates any topic that it is asked about, with a partition count of its own.</summary>
    public Task CreateAsync(IReadOnlyList<Topic> topics, int partitions)
    {
        foreach (var topic in topics)
        {
            admin.GetMetadata(names[topic], Timeout);
        }

        return Task.CompletedTask;
    }

    public Task GrowAsync(Topic topic, int partitions) => throw new NotSupportedException();

    public Task ConfigureAsync(IReadOnlyList<Topic> topics) => Task.CompletedTask;

    public Task CheckSettingsAsync(IReadOnlyList<Topic> topics) => Task.CompletedTask;
}
