using RegimeMonitor.Alerts;
using RegimeMonitor.Alerts.Metrics;

namespace RegimeMonitor.Stages.Tests.Alerts;

/// <summary>One partition of Alerts, which is given states and previews and can be killed.</summary>
internal sealed class AlertsBench : IDisposable
{
    private readonly AlertsStage stage;
    private PipelineDriver driver;

    public AlertsBench(AlertRules? rules = null)
    {
        stage = new AlertsStage(rules ?? new AlertRules(), new SymbolMetrics(Metrics.Factory, maxSymbols: 10));
        driver = new PipelineDriver(stage.Open(Snapshot.Empty(stage.Settings)));
    }

    public Registry Metrics { get; } = new();

    public List<OutputRecord> Outputs { get; } = [];

    public List<Alert> Alerts => [.. Outputs.Select(output => output.Message).OfType<Alert>()];

    public IEnumerable<string> Ids => Alerts.Select(alert => alert.Id);

    public ISymbolStore Store => driver.Pipeline.Store!;

    public static RegimeState Preview(long sequence, double high = 0.1, double value = 0.001, long epoch = 7) =>
        Given.State(sequence, high, value, epoch: epoch) with
        {
            Status = RegimeState.Open,
            ClosesAt = Given.Day(sequence + 1),
        };

    /// <summary>Each goes to the topic that its status belongs on.</summary>
    public void Send(params RegimeState[] states)
    {
        foreach (var state in states)
        {
            var topic = state.Status == RegimeState.Open ? Topic.Previews : Topic.States;
            Push(RecordOf(topic, state.Encode()));
        }
    }

    public void SendRaw(Topic topic, byte[]? value) => Push(RecordOf(topic, value));

    public void EndEpoch(StateId last) => Push(RecordOf(Topic.Parameters, value: null) with { Ended = new(last) });

    public void MoveClock() =>
        Publish(driver.Advance(Given.Day(0), new InputProgress("states", 0, 0, IsBehind: false)));

    public Snapshot Checkpoint() => Snapshot.Of(driver.Pipeline, stage.Settings);

    public void Restart() => Restore(Checkpoint());

    /// <summary>Takes over from a checkpoint, as the loop does up to its replay.</summary>
    public void Restore(Snapshot checkpoint, params IEnumerable<Alert> publishedSince)
    {
        Dispose();
        driver = new PipelineDriver(stage.Open(checkpoint));
        foreach (var alert in publishedSince)
        {
            Push(new PublishedEarlier(RecordOf(Topic.Alerts, alert.Encode())));
        }
    }

    public void Dispose()
    {
        driver.Pipeline.Release();
        driver.Dispose();
    }

    private static Received RecordOf(Topic topic, byte[]? value) =>
        new(topic, new RecordSource($"{topic}", Partition: 0, Offset: 0), Timestamp: 1, "SPX", value);

    private void Push(StageInput input) => Publish(driver.Push(input));

    private void Publish(IEnumerable<OutputRecord> outputs)
    {
        foreach (var output in outputs)
        {
            Outputs.Add(output);
            driver.Pipeline.Published(output);
        }
    }
}
