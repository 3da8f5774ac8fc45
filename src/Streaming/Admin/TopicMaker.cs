using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Admin;

/// <summary>Creates topics on Kafka, with no weaker replication than the cluster would give them.</summary>
internal sealed partial class TopicMaker(IAdminClient admin, KafkaSettings settings, ILogger logger)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly TopicNames names = settings.Topics;
    private readonly SettingsQuery query = new(admin);

    /// <inheritdoc cref="ITopicAdmin.CreateAsync"/>
    public async Task CreateAsync(IReadOnlyList<Topic> topics, int partitions)
    {
        var replicas = await ReplicasAsync();
        var safeguards = await SafeguardsAsync(replicas.Wanted);
        var wanted = topics.Select(topic => SpecificationOf(topic, partitions, replicas.Wanted, safeguards)).ToList();
        var creation = new TopicCreation(RequestAsync) { FewestReplicas = replicas.Fewest };
        var answers = await Task.WhenAll(wanted.Select(creation.RunAsync));

        // A topic that exists was created by another instance first.
        var outcomes = wanted.Zip(answers, (topic, answer) => (Topic: topic, Answer: answer)).ToList();
        var refused = outcomes.FindAll(one =>
            one.Answer.Code is not (ErrorCode.NoError or ErrorCode.TopicAlreadyExists)
        );
        if (refused.Count > 0)
        {
            throw CannotCreate(refused.Select(one => one.Topic), replicas.Fewest, refused[0].Answer);
        }

        foreach (var (topic, _) in outcomes.Where(one => !one.Answer.IsError))
        {
            LogCreation(topic);
        }
    }

    public async Task<Replicas> ReplicasAsync()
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

    private static FatalException CannotCreate(IEnumerable<TopicSpecification> topics, int replicas, Error refusal)
    {
        var advice =
            refusal.Code == ErrorCode.TopicAuthorizationFailed
                ? "If they exist, the monitor lacks the ACLs to use them. If not, give it Create, or create them"
                : "Create them";
        var commands = string.Join('\n', topics.Select(topic => CreateCommand(topic, replicas)));
        return new FatalException(
            $"Topics are missing and cannot be created ({refusal.Reason}). {advice} like this:\n{commands}"
        );
    }

    private static string CreateCommand(TopicSpecification topic, int replicas) =>
        $"kafka-topics.sh --bootstrap-server BROKER --create --topic {topic.Name} "
        + $"--partitions {topic.NumPartitions} --replication-factor {replicas}"
        + string.Concat(topic.Configs.Select(entry => $" --config {entry.Key}={entry.Value}"));

    /// <summary>
    /// The input shows what topics inherit from the cluster. Where it cannot, the safeguards are added afterwards,
    /// which needs a further ACL.
    /// </summary>
    private async Task<Dictionary<string, string>> SafeguardsAsync(int replicas)
    {
        var input = names[Topic.Ticks];
        try
        {
            var exists = admin.GetMetadata(input, Timeout).Topics[0].Partitions.Count > 0;
            var found = exists ? (await query.OfTopicsAsync([input]))[input] : null;
            return found is null ? [] : TopicPolicy.Safeguards(new TopicSettings(replicas, Own: [], found.Inherited));
        }
        catch (KafkaException)
        {
            return [];
        }
    }

    private TopicSpecification SpecificationOf(
        Topic topic,
        int partitions,
        int replicas,
        Dictionary<string, string> safeguards
    ) =>
        new()
        {
            Name = names[topic],
            NumPartitions = partitions,
            ReplicationFactor = (short)replicas,
            Configs = TopicPolicy.For(topic).Concat(safeguards).ToDictionary(),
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

    /// <param name="Wanted">What a new topic asks for.</param>
    /// <param name="Fewest">What any topic should have, given how many brokers are up.</param>
    internal sealed record Replicas(int Wanted, int Fewest);
}
