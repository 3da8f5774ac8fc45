using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Analysis;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Admin;

/// <summary>Creates the topics that are missing, mends those that are still empty, and checks them all.</summary>
internal sealed partial class TopicSetup(IAdminClient admin, KafkaSettings settings, IBrokerKind kind, ILogger logger)
{
    private const int MaxWaitsForNewTopics = 50;

    private static readonly TimeSpan WaitForNewTopics = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TimeToAnswer = TimeSpan.FromSeconds(20);

    private readonly TopicNames names = settings.Topics;
    private readonly ITopicAdmin topicAdmin = kind.CreateTopicAdmin(admin, settings, logger);

    public static FatalException CountChanged(string topic, int before, int now) =>
        new(
            $"{topic} has {Plural.Of(now, "partition")}, but the monitor's state was built with {before}. "
                + "Symbols would move away from their state. "
                + "Restore the topics, or start afresh under another --prefix and backfill. "
                + "A count can be changed only by regime-monitor migrate, in place of adding partitions."
        );

    /// <summary>Returns the partition count that the monitor's own topics share.</summary>
    public async Task<int> EnsureAsync(IReadOnlyList<Topic> needed)
    {
        var counts = PartitionCounts(admin.GetMetadata(Timeout));
        var missing = needed.Where(topic => !counts.ContainsKey(topic)).ToList();
        CheckMayCreate(missing);

        var own = OwnAmong(counts, needed);
        var unused = UnusedAmong(own);
        var partitions = PartitionCount.Choose(own, unused, settings.Partitions, names);
        if (missing.Count > 0 || unused.Count > 0)
        {
            var tooSmall = unused.FindAll(topic => own[topic] < partitions);
            own = OwnAmong(await MakeAsync(missing, tooSmall, partitions), needed);
            await topicAdmin.ConfigureAsync([.. missing, .. unused]);
        }

        // Another instance may have made the topics first, with a count of its own.
        partitions = own.Count == 0 ? partitions : PartitionCount.Shared(own, names);
        if (settings.Partitions is { } wanted && wanted != partitions)
        {
            LogCountIgnored(logger, Plural.Of(partitions, "partition"), wanted);
        }

        await topicAdmin.CheckSettingsAsync(needed);
        return partitions;
    }

    /// <summary>A topic of previews that is not needed may have any count, as when a consumer made it.</summary>
    private static Dictionary<Topic, int> OwnAmong(Dictionary<Topic, int> counts, IReadOnlyList<Topic> needed)
    {
        var topics = needed.Contains(Topic.Previews) ? TopicNames.Own : TopicNames.Essential;
        return counts.Where(entry => topics.Contains(entry.Key)).ToDictionary();
    }

    /// <summary>
    /// The topics that hold nothing yet, and so can still be changed. A client that merely names a topic makes Kafka
    /// create it, with one partition. A complete and even set was made on purpose, and is left alone.
    /// </summary>
    private List<Topic> UnusedAmong(Dictionary<Topic, int> own)
    {
        var isComplete = TopicNames.Essential.All(own.ContainsKey) && own.Values.Distinct().Count() == 1;
        var mayChange = settings.MayCreate && topicAdmin.CanChangeTopics && !isComplete;
        return mayChange ? [.. own.Keys.Where(topic => IsUnused(topic, own[topic]))] : [];
    }

    private bool IsUnused(Topic topic, int partitions)
    {
        using var patience = new CancellationTokenSource(TimeToAnswer);
        try
        {
            var bounds = new OffsetQuery(admin, names[topic], Enumerable.Range(0, partitions)).Run(patience.Token);
            return bounds.Values.All(held => held.High == 0);
        }
        catch (OperationCanceledException)
        {
            throw new FatalException(
                $"{names[topic]} has a partition whose leader does not answer. Start again once it does."
            );
        }
    }

    /// <summary>Returns each topic's partition count once the changes have had time to reach the brokers.</summary>
    private async Task<Dictionary<Topic, int>> MakeAsync(List<Topic> missing, List<Topic> tooSmall, int partitions)
    {
        foreach (var topic in tooSmall)
        {
            await topicAdmin.GrowAsync(topic, partitions);
        }

        await topicAdmin.CreateAsync(missing, partitions);
        for (var waits = 0; waits < MaxWaitsForNewTopics; waits++)
        {
            var counts = PartitionCounts(admin.GetMetadata(Timeout));
            var haveGrown = tooSmall.TrueForAll(topic => counts.GetValueOrDefault(topic) >= partitions);
            if (haveGrown && missing.TrueForAll(counts.ContainsKey))
            {
                return counts;
            }

            await Task.Delay(WaitForNewTopics);
        }

        var changed = names.ListOf(missing.Concat(tooSmall));
        throw new FatalException($"The topics {changed} were made but cannot be seen. Check the ACLs.");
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

    [LoggerMessage(
        LogLevel.Warning,
        "The topics already have {Partitions}, so the setting of {Wanted} has no effect. "
            + "regime-monitor migrate changes the count"
    )]
    private static partial void LogCountIgnored(ILogger logger, string partitions, int wanted);
}
