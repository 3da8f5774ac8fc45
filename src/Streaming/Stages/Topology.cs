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

    /// <summary>
    /// Further inputs. Their order against the first is chance, so they must not decide which records are derived.
    /// </summary>
    public IReadOnlyList<Topic> Sides { get; init; } = [];

    /// <summary>
    /// A derived topic that also gets records from a side input or the clock, which have no position. A new owner's
    /// pipeline is told of those that came after the checkpoint, so that it need not publish them again.
    /// </summary>
    public Topic? Recalled { get; init; }
}
