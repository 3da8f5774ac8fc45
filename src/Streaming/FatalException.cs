namespace RegimeMonitor.Streaming;

/// <summary>A failure that trying again would not cure. The process stops, and an operator reads the message.</summary>
internal sealed class FatalException(string message) : Exception(message);
