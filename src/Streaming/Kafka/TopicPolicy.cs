using System.Globalization;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

internal sealed record TopicProblem(bool IsFatal, string Text);

/// <summary>The settings that each topic is created with, and what is wrong with those of one that exists.</summary>
internal static class TopicPolicy
{
    private const string Cleanup = "cleanup.policy";
    private const string Retention = "retention.ms";
    private const string CompactionLag = "min.compaction.lag.ms";

    private static readonly string Week = Milliseconds(TimeSpan.FromDays(7));

    public static Dictionary<string, string> For(Topic topic, int replication)
    {
        Dictionary<string, string> config = topic switch
        {
            // A figure can be recomputed only while both its journal and its parameters are there.
            Topic.Parameters => new() { [Cleanup] = "compact", [CompactionLag] = Week },

            // Short segments, since the newest is never compacted and a restore reads all of it.
            _ when IsCheckpoints(topic) => new()
            {
                [Cleanup] = "compact",
                ["segment.ms"] = Milliseconds(TimeSpan.FromMinutes(10)),
                ["segment.bytes"] = "67108864",
                ["min.cleanable.dirty.ratio"] = "0.2",
            },
            _ => new() { [Cleanup] = "delete", [Retention] = Week },
        };
        config["min.insync.replicas"] = replication >= 3 ? "2" : "1";
        return config;
    }

    public static string CreateCommand(
        string name,
        int partitions,
        int replication,
        Dictionary<string, string> config
    ) =>
        $"kafka-topics.sh --bootstrap-server BROKER --create --topic {name} --partitions {partitions} --replication-factor {replication}"
        + string.Concat(config.Select(entry => $" --config {entry.Key}={entry.Value}"));

    public static IEnumerable<TopicProblem> Check(
        TopicNames names,
        IReadOnlyDictionary<Topic, Dictionary<string, string>> configs
    )
    {
        long? Duration(Topic topic, string setting) =>
            long.TryParse(
                configs.GetValueOrDefault(topic)?.GetValueOrDefault(setting),
                CultureInfo.InvariantCulture,
                out var value
            )
                ? value
                : null;

        foreach (var (topic, config) in configs)
        {
            var policy = config.GetValueOrDefault(Cleanup);
            if (policy is not null && policy != For(topic, 1)[Cleanup])
            {
                var harm =
                    For(topic, 1)[Cleanup] == "compact"
                        ? "a quiet symbol's record would expire"
                        : "compaction would drop all but a symbol's last record";
                yield return new TopicProblem(
                    IsFatal: IsCheckpoints(topic) || topic is Topic.Journal or Topic.States,
                    $"{names[topic]} has {Cleanup}={policy}, so {harm}. Set it to {For(topic, 1)[Cleanup]}"
                );
            }

            if (config.GetValueOrDefault("unclean.leader.election.enable") == "true")
            {
                yield return new TopicProblem(
                    false,
                    $"{names[topic]} allows unclean leader election, which can lose acknowledged records"
                );
            }
        }

        if (Duration(Topic.Parameters, CompactionLag) < Duration(Topic.Journal, Retention))
        {
            yield return new TopicProblem(
                false,
                $"{names[Topic.Parameters]} is compacted sooner than {names[Topic.Journal]} expires. Raise its {CompactionLag} to keep every version"
            );
        }
    }

    private static bool IsCheckpoints(Topic topic) =>
        topic is Topic.FilterCheckpoints or Topic.RecalibrateCheckpoints or Topic.AlertsCheckpoints;

    private static string Milliseconds(TimeSpan span) =>
        ((long)span.TotalMilliseconds).ToString(CultureInfo.InvariantCulture);
}
