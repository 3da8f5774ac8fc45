using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Applies <see cref="TopicPolicy"/> through Kafka's admin API.</summary>
internal sealed partial class KafkaTopicAdmin(IAdminClient admin, TopicNames names, ILogger logger) : ITopicAdmin
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    public async Task CreateAsync(IReadOnlyList<Topic> topics, int partitions, int replication)
    {
        var specifications = topics
            .Select(topic => new TopicSpecification
            {
                Name = names[topic],
                NumPartitions = partitions,
                ReplicationFactor = (short)replication,
                Configs = TopicPolicy.For(topic, replication),
            })
            .ToList();
        var options = new CreateTopicsOptions { RequestTimeout = 2 * Timeout, OperationTimeout = Timeout };
        try
        {
            await admin.CreateTopicsAsync(specifications, options);
            var created = names.ListOf(topics);
            LogCreated(logger, created, partitions, replication);
        }
        catch (CreateTopicsException error) when (error.Results.TrueForAll(TopicExists))
        {
            // Another instance created them first.
        }
        catch (KafkaException error)
        {
            var commands = specifications.Select(topic =>
                TopicPolicy.CreateCommand(topic.Name, partitions, replication, topic.Configs)
            );
            throw new FatalException(
                $"Topics are missing and cannot be created ({ReasonOf(error)}). Create them like this:\n"
                    + string.Join('\n', commands)
            );
        }
    }

    public async Task CheckSettingsAsync(IReadOnlyList<Topic> topics)
    {
        var resources = topics.Select(topic => new ConfigResource { Type = ResourceType.Topic, Name = names[topic] });
        var options = new DescribeConfigsOptions { RequestTimeout = Timeout };
        List<DescribeConfigsResult> described;
        try
        {
            described = await admin.DescribeConfigsAsync(resources, options);
        }
        catch (KafkaException error)
        {
            LogUnchecked(logger, error.Error.Reason);
            return;
        }

        var configs = described.ToDictionary(result => names.RoleOf(result.ConfigResource.Name), ValuesOf);
        foreach (var problem in TopicPolicy.Check(names, configs))
        {
            if (problem.IsFatal)
            {
                throw new FatalException(problem.Text + ".");
            }

            LogProblem(logger, problem.Text);
        }
    }

    private static bool TopicExists(CreateTopicReport result) =>
        result.Error.Code is ErrorCode.NoError or ErrorCode.TopicAlreadyExists;

    /// <summary>The reason for one topic, where there is one, says more than the reason for the request.</summary>
    private static string ReasonOf(KafkaException error)
    {
        var refusal = (error as CreateTopicsException)?.Results.Find(result => result.Error.IsError);
        return (refusal?.Error ?? error.Error).Reason;
    }

    private static Dictionary<string, string> ValuesOf(DescribeConfigsResult result) =>
        result.Entries.ToDictionary(entry => entry.Key, entry => entry.Value.Value);

    [LoggerMessage(LogLevel.Information, "Created {Topics} with {Partitions} partitions and {Replication} replicas")]
    private static partial void LogCreated(ILogger logger, string topics, int partitions, int replication);

    [LoggerMessage(LogLevel.Warning, "The topics' compaction and retention could not be checked: {Reason}")]
    private static partial void LogUnchecked(ILogger logger, string reason);

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    private static partial void LogProblem(ILogger logger, string problem);
}
