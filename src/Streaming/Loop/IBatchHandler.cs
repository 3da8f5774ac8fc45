using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Slow work on the records of a topic, such as calling a webhook.</summary>
internal interface IBatchHandler
{
    /// <summary>How long a batch stays open after its first record.</summary>
    TimeSpan Linger { get; }

    /// <summary>The most records that a batch may hold.</summary>
    int MaxBatch { get; }

    /// <summary>Handles a batch. Its records come again unless the task completes successfully.</summary>
    Task HandleAsync(List<Received> records, CancellationToken cancel);

    /// <summary>Retention has removed this many records before they were handled.</summary>
    void Missed(long count);

    /// <summary>This many records are waiting, including the batch in hand.</summary>
    void ReportBacklog(long count);
}
