using Prometheus;

namespace RegimeMonitor.Streaming.Health;

/// <summary>The things that can keep a loop from being ready, with the most telling first.</summary>
internal enum Concern
{
    /// <summary>Kafka has failed or refused it, and it is starting again.</summary>
    Failure,

    /// <summary>What it has sent is not being acknowledged.</summary>
    Writes,

    /// <summary>It is held up in its own work.</summary>
    Stuck,

    /// <summary>It is waiting for the broker, its group or its state.</summary>
    Waiting,
}

/// <summary>
/// Why a stage is not ready. Ingest has a loop for each of its topics, and is ready when all are. Any thread may use
/// it, so it stays true while a loop is stuck.
/// </summary>
/// <param name="gauge">Is kept at 1 while nothing is in the way.</param>
internal sealed class Readiness(IGauge gauge)
{
    private readonly SortedDictionary<(Concern Concern, string Loop), string> obstacles = [];
    private bool hasHeard;

    /// <summary>The most telling reason why the stage is not ready, or null if it is.</summary>
    public string? Obstacle
    {
        get
        {
            lock (obstacles)
            {
                return hasHeard ? obstacles.Values.FirstOrDefault() : "it is starting";
            }
        }
    }

    /// <param name="loop">Tells the loop from the stage's others.</param>
    /// <param name="concern">What the news is about.</param>
    /// <param name="obstacle">What is in the way, or null if nothing is any more.</param>
    public void Set(string loop, Concern concern, string? obstacle)
    {
        lock (obstacles)
        {
            hasHeard = true;
            if (obstacle is null)
            {
                obstacles.Remove((concern, loop));
            }
            else
            {
                obstacles[(concern, loop)] = obstacle;
            }

            gauge.Set(obstacles.Count == 0 ? 1 : 0);
        }
    }
}
