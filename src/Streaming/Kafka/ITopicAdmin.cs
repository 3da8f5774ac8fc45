using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Creates and inspects topics, as far as a kind of broker allows.</summary>
internal interface ITopicAdmin
{
    /// <exception cref="FatalException">The broker refuses to create them.</exception>
    Task CreateAsync(IReadOnlyList<Topic> topics, int partitions, int replication);

    /// <summary>Warns of settings that put data at risk.</summary>
    /// <exception cref="FatalException">A setting would lose data that a stage needs.</exception>
    Task CheckSettingsAsync(IReadOnlyList<Topic> topics);
}
