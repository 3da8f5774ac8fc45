using System.Globalization;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>The settings that each topic is created with, and what is wrong with those of one that exists.</summary>
internal static class TopicPolicy
{
    private const string Cleanup = "cleanup.policy";
    private const string Compact = "compact";
    private const string Delete = "delete";
    private const string Retention = "retention.ms";
    private const string CompactionLag = "min.compaction.lag.ms";

    private static readonly TimeSpan History = TimeSpan.FromDays(7);

    public static Dictionary<string, string> For(Topic topic, int replication)
    {
        var config = new Dictionary<string, string> { [Cleanup] = CleanupFor(topic) };
        if (IsCheckpoints(topic))
        {
            // Segments are short, since the newest is never compacted and a restore reads all of it.
            config["segment.ms"] = Milliseconds(TimeSpan.FromMinutes(10));
            config["segment.bytes"] = "67108864";
            config["min.cleanable.dirty.ratio"] = "0.2";
        }
        else if (topic == Topic.Parameters)
        {
            // A figure can be recomputed only while both its journal and its parameters are there.
            config[CompactionLag] = Milliseconds(History);
        }
        else
        {
            config[Retention] = Milliseconds(History);
        }

        config["min.insync.replicas"] = replication >= 3 ? "2" : "1";
        return config;
    }

    /// <summary>The command with which an operator can create the topic.</summary>
    public static string CreateCommand(string name, int partitions, int replication, Dictionary<string, string> config)
    {
        var settings = string.Concat(config.Select(entry => $" --config {entry.Key}={entry.Value}"));
        return $"kafka-topics.sh --bootstrap-server BROKER --create --topic {name} "
            + $"--partitions {partitions} --replication-factor {replication}{settings}";
    }

    public static IEnumerable<TopicProblem> Check(
        TopicNames names,
        IReadOnlyDictionary<Topic, Dictionary<string, string>> configs
    )
    {
        foreach (var (topic, config) in configs)
        {
            if (config.GetValueOrDefault(Cleanup) is { } cleanup && cleanup != CleanupFor(topic))
            {
                yield return WrongCleanup(topic, names[topic], cleanup);
            }

            if (config.GetValueOrDefault("unclean.leader.election.enable") == "true")
            {
                yield return new TopicProblem(
                    IsFatal: false,
                    $"{names[topic]} allows unclean leader election, which can lose acknowledged records"
                );
            }
        }

        var parametersLast = DurationOf(configs.GetValueOrDefault(Topic.Parameters), CompactionLag);
        var journalLasts = DurationOf(configs.GetValueOrDefault(Topic.Journal), Retention);
        if (parametersLast < journalLasts)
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

    private static string CleanupFor(Topic topic) =>
        IsCheckpoints(topic) || topic == Topic.Parameters ? Compact : Delete;

    private static bool IsCheckpoints(Topic topic) =>
        topic is Topic.FilterCheckpoints or Topic.RecalibrateCheckpoints or Topic.AlertsCheckpoints;

    /// <summary>A setting in milliseconds, or null if it is not known.</summary>
    private static long? DurationOf(Dictionary<string, string>? config, string setting)
    {
        var text = config?.GetValueOrDefault(setting);
        return long.TryParse(text, CultureInfo.InvariantCulture, out var milliseconds) ? milliseconds : null;
    }

    private static string Milliseconds(TimeSpan span) =>
        ((long)span.TotalMilliseconds).ToString(CultureInfo.InvariantCulture);
}
