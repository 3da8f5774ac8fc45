namespace RegimeMonitor.Streaming.Stages;

/// <summary>What a checkpoint needs from a pipeline's state.</summary>
internal interface ISymbolStore
{
    IReadOnlyCollection<string> Symbols { get; }

    /// <summary>The symbols that were edited or removed since the last checkpoint, which clears the set.</summary>
    HashSet<string> Changed { get; }

    /// <summary>A symbol's state, or null if it was removed.</summary>
    byte[]? Save(string symbol);
}
