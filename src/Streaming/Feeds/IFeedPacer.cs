namespace RegimeMonitor.Streaming.Feeds;

/// <summary>Keeps a feed from sending more than the broker can hold until the stages have read it.</summary>
internal interface IFeedPacer : IDisposable
{
    /// <summary>The number of ticks that a feed may send before it waits.</summary>
    int ChunkSize { get; }

    /// <summary>Waits until no stage is more than <paramref name="allowedLag"/> records behind anywhere.</summary>
    void WaitForStages(int allowedLag, CancellationToken cancel);

    /// <exception cref="FatalException">The broker has dropped ticks that Ingest has not read.</exception>
    void CheckNothingWasDropped();
}
