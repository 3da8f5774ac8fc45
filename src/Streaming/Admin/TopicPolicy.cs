using System.Globalization;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Admin;

/// <summary>The settings that each topic should have.</summary>
internal static class TopicPolicy
{
    public const string Cleanup = "cleanup.policy";
    public const string Compact = "compact";
    public const string Retention = "retention.ms";
    public const string CompactionLag = "min.compaction.lag.ms";
    public const string MinInSync = "min.insync.replicas";
    public const string MaxBatch = "max.message.bytes";

    /// <summary>With these, one broker can fail without losing a record or stopping the writes.</summary>
    public const int SafeReplicas = 3;
    public const int SafeMinInSync = 2;

    /// <summary>The most that a producer sends to a partition at once. Kafka's default limit is just above.</summary>
    public const int LargestBatchBytes = 1_000_000;

    private static readonly TimeSpan History = TimeSpan.FromDays(7);

    /// <summary>The settings to create a topic with. Those of replication are left to the cluster.</summary>
    public static Dictionary<string, string> For(Topic topic)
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
        else if (topic == Topic.Previews)
        {
            // There are many of them, and each is out of date once its bar has closed.
            config[Retention] = Milliseconds(TimeSpan.FromDays(1));

            // Kafka deletes only whole segments, and by default fills one for a week.
            config["segment.ms"] = Milliseconds(TimeSpan.FromHours(4));
        }
        else
        {
            config[Retention] = Milliseconds(History);
        }

        return config;
    }

    /// <summary>What a new topic needs beyond what it inherits. A setting of the cluster is only ever raised.</summary>
    public static Dictionary<string, string> Safeguards(TopicSettings found)
    {
        var config = new Dictionary<string, string>();
        var isTooLow = found.Replicas >= SafeReplicas && found.Number(MinInSync) < SafeMinInSync;
        if (isTooLow && !found.Own.ContainsKey(MinInSync))
        {
            config[MinInSync] = SafeMinInSync.ToString(CultureInfo.InvariantCulture);
        }

        if (found.Number(MaxBatch) < LargestBatchBytes && !found.Own.ContainsKey(MaxBatch))
        {
            config[MaxBatch] = LargestBatchBytes.ToString(CultureInfo.InvariantCulture);
        }

        return config;
    }

    /// <summary>
    /// The settings for another try, after a managed service has refused these. Those that its reason names are left
    /// out, or if it names none, all that can be. The cleanup always stays, since recovery depends on it.
    /// </summary>
    public static Dictionary<string, string> WithoutRefused(Dictionary<string, string> config, string reason)
    {
        var optional = config.Keys.Where(name => name != Cleanup).ToList();
        var named = optional.FindAll(reason.Contains);
        var refused = named is [] ? optional : named;
        return config.Where(entry => !refused.Contains(entry.Key)).ToDictionary();
    }

    public static string CleanupFor(Topic topic) =>
        IsCheckpoints(topic) || topic == Topic.Parameters ? Compact : "delete";

    public static bool IsCheckpoints(Topic topic) =>
        topic is Topic.FilterCheckpoints or Topic.RecalibrateCheckpoints or Topic.AlertsCheckpoints;

    private static string Milliseconds(TimeSpan span) =>
        ((long)span.TotalMilliseconds).ToString(CultureInfo.InvariantCulture);
}
