namespace RegimeMonitor.Streaming.Stages;

/// <summary>How the stages are joined by topics. A stage learns of another only from here.</summary>
internal static class Topologies
{
    public static Topology Ingest { get; } = new("ingest", Topic.Ticks);

    public static Topology Filter { get; } =
        new("filter", Topic.Journal)
        {
            Checkpoints = Topic.FilterCheckpoints,
            Derived = [Topic.States, Topic.Parameters, Topic.Rejected],
        };

    public static Topology Recalibrate { get; } =
        new("recalibrate", Topic.States)
        {
            Checkpoints = Topic.RecalibrateCheckpoints,
            Sides = [Topic.Parameters],

            // A window is large to write, and cheap to rebuild from the states.
            CheckpointInterval = TimeSpan.FromMinutes(1),
        };

    public static Topology Alerts { get; } =
        new("alerts", Topic.States)
        {
            Checkpoints = Topic.AlertsCheckpoints,
            Derived = [Topic.Alerts],
            Sides = [Topic.Parameters],
            Recalled = Topic.Alerts,
        };

    /// <summary>Only a deployment that has previews needs their topic, and the permission to read it.</summary>
    public static Topology AlertsWithPreviews { get; } = Alerts with { Sides = [Topic.Parameters, Topic.Previews] };

    public static Topology Web { get; } = new("web", Topic.States);
}
