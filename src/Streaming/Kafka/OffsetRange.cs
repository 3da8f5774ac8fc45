namespace RegimeMonitor.Streaming.Kafka;

/// <summary>The offsets that a partition holds.</summary>
/// <param name="Low">The first offset that is still kept.</param>
/// <param name="High">The next offset to be written.</param>
internal readonly record struct OffsetRange(long Low, long High)
{
    public bool IsEmpty => Low == High;

    public bool Holds(long offset) => Low <= offset && offset < High;

    /// <summary>False if retention has passed the offset, or if the topic was made anew and ends before it.</summary>
    public bool CanResumeAt(long offset) => Low <= offset && offset <= High;

    /// <summary>The offset itself if reading can resume there, and otherwise the first that is kept.</summary>
    public long ResumeAtOrStart(long offset) => CanResumeAt(offset) ? offset : Low;
}
