using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Analysis;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Creates the topics that are missing, and checks those that exist.</summary>
internal sealed partial class TopicSetup(IAdminClient admin, KafkaSettings settings, bool isEmbedded, ILogger logger)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly TopicNames names = settings.Topics;

    public static FatalException CountChanged(string topic, int before, int now) =>
        new(
            $"{topic} has {now} partitions, but the monitor's state was built with {before}. Symbols would move away from their state. "
                + "To change the count, start a new deployment under another --prefix and backfill it."
        );

    /// <summary>Returns the partition count of the monitor's own topics.</summary>
    public async Task<int> EnsureAsync(IReadOnlyList<Topic> needed)
    {
        var counts = PartitionCounts(out var brokers);
        if (needed.Where(topic => !counts.ContainsKey(topic)).ToList() is { Count: > 0 } missing)
        {
            if (!settings.MayCreate && missing.Exists(topic => topic != Topic.Ticks))
            {
                throw new InputException(
                    $"There is no topic {names[missing[^1]]}, so no monitor has run here under this --prefix. Start one first."
                );
            }

            await CreateAsync(
                missing,
                SharedCount(counts) ?? settings.Partitions ?? KafkaSettings.DefaultPartitions,
                settings.Replication ?? Math.Min(3, brokers)
            );

            // New topics take a moment to reach every broker.
            for (var attempt = 0; !needed.All((counts = PartitionCounts(out _)).ContainsKey); attempt++)
            {
                await Task.Delay(
                    attempt < 50
                        ? 200
                        : throw new FatalException(
                            $"The topics {NamesOf(missing)} were created but cannot be seen. Check the ACLs."
                        )
                );
            }
        }

        if (SharedCount(counts) is { } count && settings.Partitions is { } wanted && wanted != count)
        {
            LogProblem(logger, $"The topics already have {count} partitions, so the setting of {wanted} has no effect");
        }

        if (!isEmbedded)
        {
            await CheckSettingsAsync(needed);
        }

        return SharedCount(counts) ?? settings.Partitions ?? KafkaSettings.DefaultPartitions;
    }

    private Dictionary<Topic, int> PartitionCounts(out int brokers)
    {
        var metadata = admin.GetMetadata(Timeout);
        brokers = metadata.Brokers.Count;
        return Enum.GetValues<Topic>()
            .Join(
                metadata.Topics.Where(found => found.Partitions.Count > 0),
                topic => names[topic],
                found => found.Topic,
                (topic, found) => (topic, found.Partitions.Count)
            )
            .ToDictionary();
    }

    private int? SharedCount(Dictionary<Topic, int> counts)
    {
        var own = counts.Where(entry => entry.Key != Topic.Ticks).ToList();
        return own.DistinctBy(entry => entry.Value).Count() <= 1
            ? own.Select(entry => (int?)entry.Value).FirstOrDefault()
            : throw new FatalException(
                $"The monitor's topics must have equal partition counts, but {string.Join(", ", own.Select(entry => $"{names[entry.Key]} has {entry.Value}"))}."
            );
    }

    private async Task CreateAsync(List<Topic> missing, int partitions, int replication)
    {
        if (isEmbedded)
        {
            // It has no admin API, but makes any topic that is asked about.
            missing.ForEach(topic => admin.GetMetadata(names[topic], Timeout));
            return;
        }

        var specifications = missing.ConvertAll(topic => new TopicSpecification
        {
            Name = names[topic],
            NumPartitions = partitions,
            ReplicationFactor = (short)replication,
            Configs = TopicPolicy.For(topic, replication),
        });
        try
        {
            await admin.CreateTopicsAsync(
                specifications,
                new CreateTopicsOptions { RequestTimeout = 2 * Timeout, OperationTimeout = Timeout }
            );
            var created = NamesOf(missing);
            LogCreated(logger, created, partitions, replication);
        }
        catch (CreateTopicsException error)
            when (error.Results.TrueForAll(result =>
                    result.Error.Code is ErrorCode.NoError or ErrorCode.TopicAlreadyExists
                )
            )
        {
            // Another instance was first.
        }
        catch (KafkaException error)
        {
            var reason = (error as CreateTopicsException)?.Results.Find(result => result.Error.IsError)?.Error
                ?? error.Error;
            throw new FatalException(
                $"Topics are missing and cannot be created ({reason.Reason}). Create them like this:\n"
                    + string.Join(
                        '\n',
                        specifications.Select(topic =>
                            TopicPolicy.CreateCommand(topic.Name, partitions, replication, topic.Configs)
                        )
                    )
            );
        }
    }

    private async Task CheckSettingsAsync(IReadOnlyList<Topic> topics)
    {
        List<DescribeConfigsResult> described;
        try
        {
            described = await admin.DescribeConfigsAsync(
                topics.Select(topic => new ConfigResource { Type = ResourceType.Topic, Name = names[topic] }),
                new DescribeConfigsOptions { RequestTimeout = Timeout }
            );
        }
        catch (KafkaException error)
        {
            LogUnchecked(logger, error.Error.Reason);
            return;
        }

        var configs = described.ToDictionary(
            result => names.RoleOf(result.ConfigResource.Name),
            result => result.Entries.ToDictionary(entry => entry.Key, entry => entry.Value.Value)
        );
        foreach (var problem in TopicPolicy.Check(names, configs))
        {
            LogProblem(logger, problem.IsFatal ? throw new FatalException(problem.Text + ".") : problem.Text);
        }
    }

    private string NamesOf(List<Topic> topics) => string.Join(", ", topics.Select(topic => names[topic]));

    [LoggerMessage(LogLevel.Information, "Created {Topics} with {Partitions} partitions and {Replication} replicas")]
    private static partial void LogCreated(ILogger logger, string topics, int partitions, int replication);

    [LoggerMessage(LogLevel.Warning, "The topics' compaction and retention could not be checked: {Reason}")]
    private static partial void LogUnchecked(ILogger logger, string reason);

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    private static partial void LogProblem(ILogger logger, string problem);
}
