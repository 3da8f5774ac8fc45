namespace RegimeMonitor.Streaming.Stages;

/// <summary>What a stage does, apart from how it is run: it opens a pipeline for each partition of its input.</summary>
internal interface IStage
{
    Topology Topology { get; }

    /// <summary>All the settings that decide its output, as JSON. A replay runs under the checkpoint's, not these.</summary>
    string Settings => "{}";

    IPipeline Open(Snapshot snapshot);
}

/// <summary>One partition of a stage. It is used by one thread at a time.</summary>
internal interface IPipeline
{
    /// <summary>Its state, unless it keeps none.</summary>
    ISymbolStore? Store => null;

    /// <summary>Each input's outputs must follow before the next input, on the same thread.</summary>
    IObservable<OutputRecord> Apply(IObservable<StageInput> inputs);

    /// <summary>The state that belongs to no one symbol.</summary>
    byte[] SaveShared() => [];

    /// <summary>Called for the outputs that are really sent, and not for those that a replay derives again.</summary>
    void Published(OutputRecord record) { }

    /// <summary>The partition has moved away.</summary>
    void Release() { }
}

/// <summary>The topics of a stage.</summary>
internal sealed record Topology(string Name, Topic Input)
{
    /// <summary>The name of its input, where several topics have that role.</summary>
    public string? InputName { get; init; }

    /// <summary>Where it keeps its state, if it has any.</summary>
    public Topic? Checkpoints { get; init; }

    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>The topics whose records follow from the input alone, and so are published once whatever fails.</summary>
    public IReadOnlyList<Topic> Derived { get; init; } = [];

    /// <summary>A second input, whose order against the first is chance. It must not affect the derived records.</summary>
    public Topic? Side { get; init; }
}

/// <summary>A partition's state, as a checkpoint holds it.</summary>
internal sealed record Snapshot(string Settings, byte[] Shared, IReadOnlyDictionary<string, byte[]> Symbols)
{
    public static Snapshot Empty(string settings) => new(settings, [], new Dictionary<string, byte[]>());

    public static Snapshot Of(IPipeline pipeline, string settings) =>
        new(
            settings,
            pipeline.SaveShared(),
            pipeline.Store!.Symbols.ToDictionary(symbol => symbol, symbol => pipeline.Store.Save(symbol)!)
        );
}
