namespace RegimeMonitor.Streaming.Feeds;

/// <summary>Never holds a feed back. It suits a broker that keeps records for longer than a stage needs.</summary>
internal sealed class Unpaced : IFeedPacer
{
    public int ChunkSize => 20_000;

    public void WaitForStages(int allowedLag, CancellationToken cancel) { }

    public void CheckNothingWasDropped() { }

    public void Dispose() { }
}
