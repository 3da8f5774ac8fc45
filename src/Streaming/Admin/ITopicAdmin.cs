using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Admin;

/// <summary>Creates, changes and inspects topics, as far as a kind of broker allows.</summary>
internal interface ITopicAdmin
{
    /// <summary>Whether a topic that exists can be grown and configured.</summary>
    bool CanChangeTopics { get; }

    /// <exception cref="FatalException">The broker refuses to create them.</exception>
    Task CreateAsync(IReadOnlyList<Topic> topics, int partitions);

    /// <summary>Adds partitions to a topic that is still empty.</summary>
    /// <exception cref="FatalException">The broker refuses to.</exception>
    Task GrowAsync(Topic topic, int partitions);

    /// <summary>Gives topics that are still empty the settings that they lack, where the broker allows that.</summary>
    Task ConfigureAsync(IReadOnlyList<Topic> topics);

    /// <summary>Warns of settings that put data at risk.</summary>
    /// <exception cref="FatalException">A setting would lose data that a stage needs.</exception>
    Task CheckSettingsAsync(IReadOnlyList<Topic> topics);
}
