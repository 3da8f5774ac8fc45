using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Applies <see cref="TopicPolicy"/> through Kafka's admin API.</summary>
internal sealed partial class KafkaTopicAdmin(IAdminClient admin, KafkaSettings settings, ILogger logger) : ITopicAdmin
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TimeToSpread = TimeSpan.FromMilliseconds(500);

    private readonly TopicNames names = settings.Topics;
    private readonly SettingsQuery query = new(admin);

    public async Task CreateAsync(IReadOnlyList<Topic> topics, int partitions)
    {
        var replicas = await ReplicasAsync();
        var wanted = topics.Select(topic => SpecificationOf(topic, partitions, replicas.Wanted)).ToList();
        var creation = new TopicCreation(RequestAsync) { FewestReplicas = replicas.Fewest };
        var answers = await Task.WhenAll(wanted.Select(creation.RunAsync));

        // A topic that exists was created by another instance first.
        var outcomes = wanted.Zip(answers, (topic, answer) => (Topic: topic, Answer: answer)).ToList();
        var refused = outcomes.FindAll(one =>
            one.Answer.Code is not (ErrorCode.NoError or ErrorCode.TopicAlreadyExists)
        );
        if (refused.Count > 0)
        {
            throw CannotCreate(refused.Select(one => one.Topic), refused[0].Answer);
        }

        foreach (var (topic, _) in outcomes.Where(one => !one.Answer.IsError))
        {
            LogCreation(topic);
        }
    }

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
            LogUnconfigured(logger, error.Error.Reason);
        }
    }

    public async Task<Dictionary<Topic, TopicSettings>> CheckSettingsAsync(IReadOnlyList<Topic> topics)
    {
        Dictionary<Topic, TopicSettings> found;
        try
        {
            found = await DescribeAsync(topics);
        }
        catch (KafkaException error)
        {
            var ofTopic = (error as DescribeConfigsException)?.Results.Find(result => result.Error.IsError)?.Error;
            LogUnchecked(logger, (ofTopic ?? error.Error).Reason);
            return [];
        }

        var replicas = await ReplicasAsync();
        foreach (var problem in TopicAudit.Check(names, found, replicas.Fewest))
        {
            if (problem.IsFatal)
            {
                throw new FatalException(problem.Text + ".");
            }

            LogProblem(logger, problem.Text);
        }

        return found;
    }

    /// <summary>A topic with no settings of its own was made by the broker, when a client first named it.</summary>
    private static Dictionary<string, string> Lacking(Topic topic, TopicSettings found)
    {
        var policy = found.Own.Count == 0 && topic != Topic.Ticks ? TopicPolicy.For(topic) : [];
        return policy.Concat(TopicPolicy.Safeguards(found)).ToDictionary();
    }

    private static FatalException CannotCreate(IEnumerable<TopicSpecification> topics, Error refusal)
    {
        var denial =
            refusal.Code == ErrorCode.TopicAuthorizationFailed
                ? " If they exist, the monitor lacks the ACLs to read and write them. If not, give it Create, or"
                : " Please";
        var commands = string.Join('\n', topics.Select(CreateCommand));
        return new FatalException(
            $"Topics are missing and cannot be created ({refusal.Reason}).{denial} create them like this:\n{commands}"
        );
    }

    private static string CreateCommand(TopicSpecification topic) =>
        $"kafka-topics.sh --bootstrap-server BROKER --create --topic {topic.Name} "
        + $"--partitions {topic.NumPartitions} --replication-factor {topic.ReplicationFactor}"
        + string.Concat(topic.Configs.Select(entry => $" --config {entry.Key}={entry.Value}"));

    private async Task<Replicas> ReplicasAsync()
    {
        if (settings.Replication is { } chosen)
        {
            return new Replicas(Wanted: chosen, Fewest: chosen);
        }

        var brokers = admin.GetMetadata(Timeout).Brokers;
        var ofCluster = await query.DefaultReplicasAsync(brokers[0]);
        var wanted = Math.Max(TopicPolicy.SafeReplicas, ofCluster);
        var fewest = Math.Clamp(brokers.Count, ofCluster, wanted);
        return new Replicas(wanted, fewest);
    }

    private TopicSpecification SpecificationOf(Topic topic, int partitions, int replicas) =>
        new()
        {
            Name = names[topic],
            NumPartitions = partitions,
            ReplicationFactor = (short)replicas,
            Configs = TopicPolicy.For(topic),
        };

    private async Task<Error> RequestAsync(TopicSpecification topic)
    {
        try
        {
            var options = new CreateTopicsOptions { RequestTimeout = 2 * Timeout, OperationTimeout = Timeout };
            await admin.CreateTopicsAsync([topic], options);
            return ErrorCode.NoError;
        }
        catch (KafkaException error)
        {
            return (error as CreateTopicsException)?.Results[0].Error ?? error.Error;
        }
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

    private void LogCreation(TopicSpecification topic)
    {
        var partitions = Plural.Of(topic.NumPartitions, "partition");
        var replicas = Plural.Of(topic.ReplicationFactor, "replica");
        LogCreated(logger, topic.Name, partitions, replicas);

        var leftOut = TopicPolicy.For(names.RoleOf(topic.Name)).Keys.Except(topic.Configs.Keys).ToList();
        if (leftOut.Count > 0)
        {
            LogLeftOut(logger, leftOut, topic.Name);
        }
    }

    [LoggerMessage(LogLevel.Information, "Created {Topic} with {Partitions} and {Replicas}")]
    private static partial void LogCreated(ILogger logger, string topic, string partitions, string replicas);

    [LoggerMessage(LogLevel.Warning, "The cluster refuses the settings [{Settings}], so {Topic} was created without")]
    private static partial void LogLeftOut(ILogger logger, List<string> settings, string topic);

    [LoggerMessage(LogLevel.Information, "Grew {Topic}, which was still empty, to {Partitions} partitions")]
    private static partial void LogGrown(ILogger logger, string topic, int partitions);

    [LoggerMessage(LogLevel.Information, "The settings of new topics could not be completed: {Reason}")]
    private static partial void LogUnconfigured(ILogger logger, string reason);

    [LoggerMessage(
        LogLevel.Warning,
        "The topics' settings could not be checked ({Reason}). That needs an ACL for DescribeConfigs on them"
    )]
    private static partial void LogUnchecked(ILogger logger, string reason);

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    private static partial void LogProblem(ILogger logger, string problem);

    /// <param name="Wanted">What a new topic asks for.</param>
    /// <param name="Fewest">What any topic should have, given how many brokers are up.</param>
    private sealed record Replicas(int Wanted, int Fewest);
}
