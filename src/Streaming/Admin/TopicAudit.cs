using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;
using static RegimeMonitor.Streaming.Admin.TopicPolicy;

namespace RegimeMonitor.Streaming.Admin;

/// <summary>Says what is wrong with the settings of the topics that exist. It runs at every start.</summary>
internal static class TopicAudit
{
    // This is how Kafka writes a retention that never ends.
    private const long Forever = -1;

    /// <param name="names">The topics' names.</param>
    /// <param name="topics">The settings of each topic.</param>
    /// <param name="replicasWanted">How many replicas the topics should have.</param>
    public static IEnumerable<TopicProblem> Check(
        TopicNames names,
        IReadOnlyDictionary<Topic, TopicSettings> topics,
        int replicasWanted
    )
    {
        foreach (var (topic, settings) in topics)
        {
            if (settings[Cleanup] is { } cleanup && cleanup != CleanupFor(topic))
            {
                yield return WrongCleanup(topic, names[topic], cleanup);
            }
        }

        // Topics tend to share a weakness, so each gets one line that names them all.
        var weaknesses = topics.SelectMany(
            topic => WeaknessesOf(topic.Key, topic.Value, replicasWanted),
            (topic, weakness) => (Topic: topic.Key, Text: weakness)
        );
        foreach (var weakness in weaknesses.GroupBy(found => found.Text, found => found.Topic))
        {
            yield return new TopicProblem(IsFatal: false, $"{names.ListOf(weakness)}: {weakness.Key}");
        }

        if (OutlivesParameters(topics.GetValueOrDefault(Topic.Journal), topics.GetValueOrDefault(Topic.Parameters)))
        {
            yield return new TopicProblem(
                IsFatal: false,
                $"{names[Topic.Parameters]} is compacted sooner than {names[Topic.Journal]} expires. "
                    + $"Raise its {CompactionLag} to keep every version"
            );
        }
    }

    private static TopicProblem WrongCleanup(Topic topic, string name, string found)
    {
        var wanted = CleanupFor(topic);
        var harm =
            wanted == Compact
                ? "a quiet symbol's record would expire"
                : "compaction would drop all but a symbol's last record";
        var isNeededForRecovery = IsCheckpoints(topic) || topic is Topic.Journal or Topic.States;
        return new TopicProblem(isNeededForRecovery, $"{name} has {Cleanup}={found}, so {harm}. Set it to {wanted}");
    }

    private static IEnumerable<string> WeaknessesOf(Topic topic, TopicSettings settings, int replicasWanted)
    {
        if (settings["unclean.leader.election.enable"] == "true")
        {
            yield return "unclean leader election is allowed, which can lose acknowledged records";
        }

        if (settings.Replicas < replicasWanted)
        {
            yield return $"the replication factor is {settings.Replicas}, where it should be {replicasWanted}. "
                + "Add replicas with kafka-reassign-partitions.sh";
        }

        if (WrongMinInSync(settings) is { } wrong)
        {
            yield return wrong;
        }

        // A feed may keep its own records small.
        var limit = settings.Number(MaxBatch);
        if (topic != Topic.Ticks && limit < LargestBatchBytes)
        {
            yield return $"{MaxBatch} is {limit}, and a larger batch would stop its stage. "
                + $"Raise it to {LargestBatchBytes}";
        }
    }

    private static string? WrongMinInSync(TopicSettings settings)
    {
        if (settings.Number(MinInSync) is not { } minInSync)
        {
            return null;
        }

        if (settings.InheritedNumber(MinInSync) is { } ofCluster && minInSync < ofCluster)
        {
            return $"{MinInSync} is {minInSync}, below the cluster's {ofCluster}. Delete the topic's own setting";
        }

        if (settings.Replicas >= SafeReplicas && minInSync < SafeMinInSync)
        {
            return $"{MinInSync} is {minInSync}, so one failed broker can lose acknowledged records. "
                + $"Set it to {SafeMinInSync}";
        }

        var needsEveryReplica = minInSync > 1 && minInSync >= settings.Replicas;
        return needsEveryReplica
            ? $"{MinInSync} is {minInSync} with {Plural.Of(settings.Replicas, "replica")}, "
                + "so one failed broker stops all writes"
            : null;
    }

    private static bool OutlivesParameters(TopicSettings? journal, TopicSettings? parameters)
    {
        var retention = journal?.Number(Retention);
        return parameters?.Number(CompactionLag) < (retention == Forever ? long.MaxValue : retention);
    }
}
