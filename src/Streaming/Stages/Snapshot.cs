using RegimeMonitor.Streaming.Checkpoints;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>A partition's state, as a checkpoint holds it.</summary>
/// <param name="Settings">The settings to run under, as <see cref="IStage.Settings"/> gives them.</param>
/// <param name="Shared">The state that belongs to no one symbol.</param>
/// <param name="Symbols">The state of each symbol.</param>
internal sealed record Snapshot(string Settings, byte[] Shared, IReadOnlyDictionary<string, byte[]> Symbols)
{
    /// <summary>The version of the checkpoint format that the bytes are in.</summary>
    public int Format { get; init; } = CheckpointFormat.Version;

    public static Snapshot Empty(string settings) => new(settings, Shared: [], new Dictionary<string, byte[]>());

    public static Snapshot Of(IPipeline pipeline, string settings)
    {
        var store = pipeline.Store ?? throw new ArgumentException("The pipeline keeps no state.", nameof(pipeline));
        var symbols = store.Symbols.ToDictionary(symbol => symbol, symbol => store.Save(symbol)!);
        return new Snapshot(settings, pipeline.SaveShared(), symbols);
    }
}
