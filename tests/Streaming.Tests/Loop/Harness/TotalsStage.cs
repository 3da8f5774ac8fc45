using System.Globalization;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Text;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Loop.Harness;

/// <summary>
/// A stage that adds up each symbol's numbers, and publishes every total twice: first as a state, and then as an alert.
/// Any input that is skipped or taken twice shows in all later totals.
/// </summary>
internal sealed class TotalsStage : IStage
{
    public Topology Topology { get; init; } =
        new("totals", Topic.Journal) { Checkpoints = Topic.FilterCheckpoints, Derived = [Topic.States, Topic.Alerts] };

    /// <summary>The stage's one setting, by which it multiplies each number.</summary>
    public int Weight { get; init; } = 1;

    /// <summary>The stage crashes as soon as it has sent this total as a state, before it sends the alert.</summary>
    public int? CrashesAt { get; init; }

    /// <summary>Is called with each number before it is added, so that a test can make a step slow, or throw.</summary>
    public Action<int>? OnStep { get; init; }

    public string Settings => Weight.ToString(CultureInfo.InvariantCulture);

    public List<InputLost> Losses { get; } = [];

    public IPipeline Open(Snapshot snapshot) => new Pipeline(this, snapshot);

    private sealed class Pipeline(TotalsStage stage, Snapshot snapshot) : IPipeline
    {
        private readonly int weight = int.Parse(snapshot.Settings, CultureInfo.InvariantCulture);
        private readonly SymbolStore<Total> totals = new(snapshot, (_, reader) => new Total(reader.ReadInt32()));

        public ISymbolStore Store => totals;

        public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs, IScheduler scheduler) =>
            inputs.Do(NoteLoss).OfType<Received>().SelectMany(Add);

        public void Published(OutputRecord record)
        {
            if (record.Message is Total total && total.Value == stage.CrashesAt)
            {
                throw new InvalidOperationException("The test has crashed the stage.");
            }
        }

        private void NoteLoss(StageInput input)
        {
            if (input is InputLost loss)
            {
                stage.Losses.Add(loss);
            }
        }

        private IEnumerable<OutputRecord> Add(Received record)
        {
            var symbol = record.Key!;
            var before = totals.Find(symbol)?.Value ?? 0;
            var number = int.Parse(record.Value, CultureInfo.InvariantCulture);
            stage.OnStep?.Invoke(number);
            var total = new Total(before + weight * number);
            totals.Put(symbol, total);
            return [new OutputRecord(Topic.States, symbol, total), new OutputRecord(Topic.Alerts, symbol, total)];
        }
    }

    private sealed record Total(int Value) : IStorable, IMessage
    {
        public void Write(BinaryWriter writer) => writer.Write(Value);

        public byte[] Encode() => Encoding.ASCII.GetBytes(Value.ToString(CultureInfo.InvariantCulture));
    }
}
