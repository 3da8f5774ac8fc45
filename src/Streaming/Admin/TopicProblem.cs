namespace RegimeMonitor.Streaming.Admin;

/// <summary>Something wrong with a topic's settings. A fatal problem keeps the monitor from starting.</summary>
internal sealed record TopicProblem(bool IsFatal, string Text);
