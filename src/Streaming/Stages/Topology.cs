namespace RegimeMonitor.Streaming.Stages;

/// <summary>The topics of a stage.</summary>
internal sealed record Topology(string Name, Topic Input)
{
    /// <summary>The name of its input, where several topics have that role.</summary>
    public string? InputName { get; init; }

    /// <summary>Where it keeps its state, if it has any.</summary>
    public Topic? Checkpoints { get; init; }

    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>
    /// The topics whose records follow from the input alone. A replay derives them again, and sends only those that
    /// are not on the topic yet.
    /// </summary>
    public IReadOnlyList<Topic> Derived { get; init; } = [];

    /// <summary>A second input. Its order against the first is chance, so no derived record may depend on it.</summary>
    public Topic? Side { get; init; }
}
