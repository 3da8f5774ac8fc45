using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Admin;

/// <summary>Applies <see cref="TopicPolicy"/> through Kafka's admin API.</summary>
internal sealed partial class KafkaTopicAdmin(IAdminClient admin, KafkaSettings settings, ILogger logger) : ITopicAdmin
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TimeToSpread = TimeSpan.FromMilliseconds(500);

    private readonly TopicNames names = settings.Topics;
    private readonly SettingsQuery query = new(admin);
    private readonly TopicMaker maker = new(admin, settings, logger);

    public bool CanChangeTopics => true;

    public Task CreateAsync(IReadOnlyList<Topic> topics, int partitions) => maker.CreateAsync(topics, partitions);

    public async Task GrowAsync(Topic topic, int partitions)
    {
        var name = names[topic];
        var options = new CreatePartitionsOptions { RequestTimeout = 2 * Timeout, OperationTimeout = Timeout };
        try
        {
            await admin.CreatePartitionsAsync(
                [new PartitionsSpecification { Topic = name, IncreaseTo = partitions }],
                options
            );
            LogGrown(logger, name, partitions);
        }
        catch (CreatePartitionsException error) when (error.Results[0].Error.Code == ErrorCode.InvalidPartitions)
        {
            // Another instance has grown it first.
        }
        catch (KafkaException error)
        {
            var reason = ((error as CreatePartitionsException)?.Results[0].Error ?? error.Error).Reason;
            throw new FatalException(
                $"{name} is empty and has too few partitions, as when a consumer made it by subscribing. "
                    + $"It cannot be grown ({reason}). Grow it like this:\n"
                    + $"kafka-topics.sh --bootstrap-server BROKER --alter --topic {name} --partitions {partitions}"
            );
        }
    }

    /// <summary>A failure is passed over, since the check that follows names each setting that matters.</summary>
    public async Task ConfigureAsync(IReadOnlyList<Topic> topics)
    {
        try
        {
            var found = await DescribeAsync(topics);
            var changes = found.Select(topic => (Name: names[topic.Key], Config: Lacking(topic.Key, topic.Value)));
            var due = changes.Where(change => change.Config.Count > 0).ToList();
            if (due.Count > 0)
            {
                await Task.WhenAll(due.Select(change => SetAsync(change.Name, change.Config)));
                await Task.Delay(TimeToSpread);
            }
        }
        catch (KafkaException error)
        {
            var ofTopic = (error as IncrementalAlterConfigsException)?.Results[0].Error;
            var reason = (ofTopic ?? SettingsQuery.ReasonOf(error)).Reason;
            LogUnconfigured(logger, reason);
        }
    }

    public async Task CheckSettingsAsync(IReadOnlyList<Topic> topics)
    {
        // The input may belong to others, who need not show its settings.
        var found = new Dictionary<Topic, TopicSettings>();
        foreach (var ofOneOwner in topics.GroupBy(topic => topic == Topic.Ticks))
        {
            try
            {
                found = found.Concat(await DescribeAsync([.. ofOneOwner])).ToDictionary();
            }
            catch (KafkaException error)
            {
                LogUnchecked(logger, names.ListOf(ofOneOwner), SettingsQuery.ReasonOf(error).Reason);
            }
        }

        var replicas = await maker.ReplicasAsync();
        foreach (var problem in TopicAudit.Check(names, found, replicas.Fewest))
        {
            if (problem.IsFatal)
            {
                throw new FatalException(problem.Text + ".");
            }

            LogProblem(logger, problem.Text);
        }
    }

    /// <summary>A topic with no settings of its own was made by the broker, when a client first named it.</summary>
    private static Dictionary<string, string> Lacking(Topic topic, TopicSettings found)
    {
        var policy = found.Own.Count == 0 && topic != Topic.Ticks ? TopicPolicy.For(topic) : [];
        return policy.Concat(TopicPolicy.Safeguards(found)).ToDictionary();
    }

    private async Task SetAsync(string topic, Dictionary<string, string> config)
    {
        var entries = config.Select(entry => new ConfigEntry
        {
            Name = entry.Key,
            Value = entry.Value,
            IncrementalOperation = AlterConfigOpType.Set,
        });
        var resource = new ConfigResource { Type = ResourceType.Topic, Name = topic };
        var options = new IncrementalAlterConfigsOptions { RequestTimeout = Timeout };
        await admin.IncrementalAlterConfigsAsync(new() { [resource] = [.. entries] }, options);
    }

    private async Task<Dictionary<Topic, TopicSettings>> DescribeAsync(IReadOnlyList<Topic> topics)
    {
        var byName = await query.OfTopicsAsync(topics.Select(topic => names[topic]));
        return topics.ToDictionary(topic => topic, topic => byName[names[topic]]);
    }

    [LoggerMessage(LogLevel.Information, "Grew {Topic}, which was still empty, to {Partitions} partitions")]
    private static partial void LogGrown(ILogger logger, string topic, int partitions);

    [LoggerMessage(LogLevel.Information, "The settings of new topics could not be completed: {Reason}")]
    private static partial void LogUnconfigured(ILogger logger, string reason);

    [LoggerMessage(
        LogLevel.Warning,
        "The settings of {Topics} could not be checked ({Reason}). That needs an ACL for DescribeConfigs"
    )]
    private static partial void LogUnchecked(ILogger logger, string topics, string reason);

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    private static partial void LogProblem(ILogger logger, string problem);
}
