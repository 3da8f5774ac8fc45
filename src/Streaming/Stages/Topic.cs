namespace RegimeMonitor.Streaming.Stages;

/// <summary>A topic by its role. <see cref="Kafka.TopicNames"/> gives its name.</summary>
internal enum Topic
{
    Ticks,
    Journal,
    States,
    Previews,
    Alerts,
    Parameters,
    Rejected,
    FilterCheckpoints,
    RecalibrateCheckpoints,
    AlertsCheckpoints,
}
