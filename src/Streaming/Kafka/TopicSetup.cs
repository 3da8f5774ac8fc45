using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Analysis;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Creates the topics that are missing, and checks those that exist.</summary>
internal sealed partial class TopicSetup(IAdminClient admin, KafkaSettings settings, IBrokerKind kind, ILogger logger)
{
    private const int DefaultReplication = 3;
    private const int MaxWaitsForNewTopics = 50;

    private static readonly TimeSpan WaitForNewTopics = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly TopicNames names = settings.Topics;
    private readonly ITopicAdmin topicAdmin = kind.CreateTopicAdmin(admin, settings.Topics, logger);

    public static FatalException CountChanged(string topic, int before, int now) =>
        new(
            $"{topic} has {Plural.Of(now, "partition")}, but the monitor's state was built with {before}. "
                + "Symbols would move away from their state. "
                + "To change the count, start a new deployment under another --prefix and backfill it."
        );

    /// <summary>Returns the partition count that the monitor's own topics share.</summary>
    public async Task<int> EnsureAsync(IReadOnlyList<Topic> needed)
    {
        var metadata = admin.GetMetadata(Timeout);
        var counts = PartitionCounts(metadata);
        var missing = needed.Where(topic => !counts.ContainsKey(topic)).ToList();
        if (missing.Count > 0)
        {
            CheckMayCreate(missing);
            var replication = settings.Replication ?? Math.Min(DefaultReplication, metadata.Brokers.Count);
            await topicAdmin.CreateAsync(missing, ChoosePartitionCount(counts), replication);
            counts = await WaitUntilVisibleAsync(needed, missing);
        }

        var partitions = ChoosePartitionCount(counts);
        if (settings.Partitions is { } wanted && wanted != partitions)
        {
            LogProblem(
                logger,
                $"The topics already have {Plural.Of(partitions, "partition")}, so the setting of {wanted} has no effect"
            );
        }

        await topicAdmin.CheckSettingsAsync(needed);
        return partitions;
    }

    /// <summary>The partition count of each topic that exists.</summary>
    private Dictionary<Topic, int> PartitionCounts(Metadata metadata)
    {
        var counts = new Dictionary<Topic, int>();
        foreach (var topic in Enum.GetValues<Topic>())
        {
            var found = metadata.Topics.Find(candidate => candidate.Topic == names[topic]);
            if (found is { Partitions.Count: > 0 })
            {
                counts[topic] = found.Partitions.Count;
            }
        }

        return counts;
    }

    /// <summary>Any command may create the topic of ticks, whose partition count is tied to no other.</summary>
    private void CheckMayCreate(List<Topic> missing)
    {
        if (!settings.MayCreate && missing.Exists(topic => topic != Topic.Ticks))
        {
            throw new InputException(
                $"There is no topic {names[missing[^1]]}, so no monitor has run here under this --prefix. "
                    + "Start one first."
            );
        }
    }

    /// <summary>Once one of the monitor's own topics exists, its count overrides the settings.</summary>
    private int ChoosePartitionCount(Dictionary<Topic, int> counts)
    {
        var own = counts.Where(entry => entry.Key != Topic.Ticks).ToList();
        if (own.Count == 0)
        {
            return settings.Partitions ?? KafkaSettings.DefaultPartitions;
        }

        var shared = own[0].Value;
        if (own.Exists(entry => entry.Value != shared))
        {
            var found = string.Join(", ", own.Select(entry => $"{names[entry.Key]} has {entry.Value}"));
            throw new FatalException($"The monitor's topics must have equal partition counts, but {found}.");
        }

        return shared;
    }

    /// <summary>New topics take a moment to reach every broker. Returns the partition counts once they have.</summary>
    private async Task<Dictionary<Topic, int>> WaitUntilVisibleAsync(IReadOnlyList<Topic> needed, List<Topic> created)
    {
        var waitsLeft = MaxWaitsForNewTopics;
        var counts = PartitionCounts(admin.GetMetadata(Timeout));
        while (!needed.All(counts.ContainsKey))
        {
            if (waitsLeft == 0)
            {
                throw new FatalException(
                    $"The topics {names.ListOf(created)} were created but cannot be seen. Check the ACLs."
                );
            }

            waitsLeft--;
            await Task.Delay(WaitForNewTopics);
            counts = PartitionCounts(admin.GetMetadata(Timeout));
        }

        return counts;
    }

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    private static partial void LogProblem(ILogger logger, string problem);
}
