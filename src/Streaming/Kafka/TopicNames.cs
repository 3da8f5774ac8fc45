using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>The names of one deployment's topics and consumer groups.</summary>
/// <param name="prefix">Begins the name of each of the monitor's own topics and groups.</param>
/// <param name="input">The first topic of ticks.</param>
/// <param name="otherInputs">Any further topics of ticks.</param>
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
        [Topic.Previews] = $"{prefix}.previews",
        [Topic.Alerts] = $"{prefix}.alerts",
        [Topic.Parameters] = $"{prefix}.parameters",
        [Topic.Rejected] = $"{prefix}.rejected",
        [Topic.FilterCheckpoints] = $"{prefix}.checkpoints",
        [Topic.RecalibrateCheckpoints] = $"{prefix}.checkpoints.recalibrate",
        [Topic.AlertsCheckpoints] = $"{prefix}.checkpoints.alerts",
    };

    /// <summary>The monitor's own topics, which are all but the ticks. They share one partition count.</summary>
    public static IReadOnlyList<Topic> Own { get; } = [.. Enum.GetValues<Topic>().Except([Topic.Ticks])];

    /// <summary>Those that every deployment has. That of previews is needed only where a symbol has them.</summary>
    public static IReadOnlyList<Topic> Essential { get; } = [.. Own.Except([Topic.Previews])];

    /// <summary>Every topic of ticks. The first is the one that <see cref="Topic.Ticks"/> stands for.</summary>
    public IReadOnlyList<string> Inputs { get; } = [input, .. otherInputs];

    /// <summary>The group that a viewer's consumer names, because it has to. Nobody joins it.</summary>
    public string ViewerGroup => Group("viewer");

    public string this[Topic topic] => names[topic];

    /// <summary>The name of the topic that a stage reads.</summary>
    public string InputOf(Topology stage) => stage.InputName ?? names[stage.Input];

    public Topic RoleOf(string name)
    {
        foreach (var (role, candidate) in names)
        {
            if (candidate == name)
            {
                return role;
            }
        }

        if (Inputs.Contains(name))
        {
            return Topic.Ticks;
        }

        throw new ArgumentOutOfRangeException(nameof(name), name, "Not a topic of this deployment.");
    }

    /// <summary>The topics' names, separated by commas, for a message.</summary>
    public string ListOf(IEnumerable<Topic> topics) => string.Join(", ", topics.Select(topic => names[topic]));

    /// <summary>The same deployment, with this as its only topic of ticks.</summary>
    public TopicNames WithInput(string name) => new(prefix, name);

    /// <summary>Another deployment, with the same topics of ticks.</summary>
    public TopicNames WithPrefix(string other) => new(other, input, otherInputs);

    public string Group(string stage) => $"{prefix}.{stage}";

    public string DeliveryGroup(string subscription) => Group($"deliver.{subscription}");
}
