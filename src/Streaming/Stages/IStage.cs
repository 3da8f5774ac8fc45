namespace RegimeMonitor.Streaming.Stages;

/// <summary>What a stage does, apart from how it is run. It opens a pipeline for each partition of its input.</summary>
internal interface IStage
{
    Topology Topology { get; }

    /// <summary>
    /// All the settings that decide its output, as JSON. A checkpoint stores them, and a replay runs under the stored
    /// ones, so that it derives what was published even if the settings have changed since.
    /// </summary>
    string Settings => "{}";

    IPipeline Open(Snapshot snapshot);
}
