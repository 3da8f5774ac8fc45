using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>The names of one deployment's topics and consumer groups.</summary>
internal sealed class TopicNames(
    string prefix = TopicNames.DefaultPrefix,
    string input = TopicNames.DefaultInput,
    params string[] otherInputs
)
{
    public const string DefaultPrefix = "regime";
    public const string DefaultInput = "market.ticks";

    // Each stage has its own checkpoint topic, so that Filter's restore does not read Recalibrate's windows.
    private readonly Dictionary<Topic, string> names = new()
    {
        [Topic.Ticks] = input,
        [Topic.Journal] = $"{prefix}.journal",
        [Topic.States] = $"{prefix}.states",
        [Topic.Alerts] = $"{prefix}.alerts",
        [Topic.Parameters] = $"{prefix}.parameters",
        [Topic.Rejected] = $"{prefix}.rejected",
        [Topic.FilterCheckpoints] = $"{prefix}.checkpoints",
        [Topic.RecalibrateCheckpoints] = $"{prefix}.checkpoints.recalibrate",
        [Topic.AlertsCheckpoints] = $"{prefix}.checkpoints.alerts",
    };

    /// <summary>All but the feed. They are read and written partition by partition.</summary>
    public static IReadOnlyList<Topic> Own { get; } = [.. Enum.GetValues<Topic>().Where(topic => topic != Topic.Ticks)];

    /// <summary>Every topic of ticks. The first is the one that <see cref="Topic.Ticks"/> stands for.</summary>
    public IReadOnlyList<string> Inputs { get; } = [input, .. otherInputs];

    public string this[Topic topic] => names[topic];

    public Topic RoleOf(string name)
    {
        foreach (var entry in names)
        {
            if (entry.Value == name)
            {
                return entry.Key;
            }
        }

        return Inputs.Contains(name)
            ? Topic.Ticks
            : throw new ArgumentOutOfRangeException(nameof(name), name, "Not a topic of this deployment.");
    }

    /// <summary>The topics' names, separated by commas, for a message.</summary>
    public string ListOf(IEnumerable<Topic> topics) => string.Join(", ", topics.Select(topic => names[topic]));

    public TopicNames WithInput(string name) => new(prefix, name);

    public string Group(string stage) => $"{prefix}.{stage}";
}
