using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Admin;

/// <summary>Decides the partition count that the monitor's own topics share.</summary>
internal static class PartitionCount
{
    /// <param name="existing">The count of each of those topics that exists.</param>
    /// <param name="unused">Those of them that are still empty, and so can grow.</param>
    /// <param name="wanted">The count that the settings ask for, if they do.</param>
    /// <param name="names">The topics' names.</param>
    /// <exception cref="FatalException">Topics that cannot be changed have different counts.</exception>
    public static int Choose(Dictionary<Topic, int> existing, List<Topic> unused, int? wanted, TopicNames names)
    {
        var settled = existing.Where(topic => !unused.Contains(topic.Key)).ToDictionary();
        if (settled.Count > 0)
        {
            return Shared(settled, names);
        }

        // No consumer names a checkpoint topic, so one that exists was made by an operator or by another instance.
        var wasChosenBefore = existing.Keys.Any(TopicPolicy.IsCheckpoints);
        var least = wanted ?? (wasChosenBefore ? 1 : KafkaSettings.DefaultPartitions);

        // A topic cannot shrink.
        return existing.Values.Append(least).Max();
    }

    /// <exception cref="FatalException">The counts differ.</exception>
    public static int Shared(Dictionary<Topic, int> counts, TopicNames names)
    {
        if (counts.Values.Distinct().ToList() is [var shared])
        {
            return shared;
        }

        var found = string.Join(", ", counts.Select(entry => $"{names[entry.Key]} has {entry.Value}"));
        throw new FatalException(
            $"The monitor's topics must have equal partition counts, but {found}. "
                + "One that is empty can be deleted, and is then made again."
        );
    }
}
