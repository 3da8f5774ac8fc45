using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Alerts;
using RegimeMonitor.Alerts.Metrics;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Filter;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Models;
using RegimeMonitor.Recalibrate;
using RegimeMonitor.Streaming.Checkpoints;

namespace RegimeMonitor.Stages.Tests.Stored;

/// <summary>Filter, Recalibrate and Alerts on one partition, under the config of a folder in tests/stored.</summary>
internal sealed class StoredDeployment : IDisposable
{
    /// <summary>The timestamp of every record, and so the number of each symbol's first epoch.</summary>
    public const long Timestamp = 1_700_000_000_000;

    private readonly string folder;
    private readonly RunningStage filter;
    private readonly RunningStage recalibrate;
    private readonly RunningStage alerts;

    public StoredDeployment(string folder, bool fromCheckpoints)
    {
        this.folder = folder;
        var flags = new Dictionary<string, string?> { ["config"] = Path.Combine(folder, "config.json") };
        var symbols = MonitorSettings.Read(new SettingsSource(flags, new Dictionary<string, string>())).Symbols;
        var metrics = new Registry().Factory;

        filter = Open(new FilterStage(new FilterSettings { Symbols = symbols.Select(symbol => symbol.Filter) }));
        recalibrate = Open(
            new RecalibrateStage(
                symbols.Select(symbol => symbol.Refit),
                schedule: _ => { },
                metrics,
                NullLogger.Instance
            )
        );
        alerts = Open(
            new AlertsStage(symbols.Select(symbol => symbol.Alerts), new SymbolMetrics(metrics, maxSymbols: 100))
        );

        RunningStage Open(IStage stage)
        {
            var snapshot = fromCheckpoints ? Restore(stage) : Snapshot.Empty(stage.Settings);
            return new RunningStage(stage, new PipelineDriver(stage.Open(snapshot)));
        }
    }

    /// <summary>Every return in Recalibrate's windows.</summary>
    public IEnumerable<(string Symbol, bool HasParameters, Observation Return)> Windows =>
        recalibrate
            .Store.Symbols.Order()
            .Select(WindowOf)
            .SelectMany(window => window.Returns.Select(one => (window.Symbol, window.HasParameters, one)));

    private RunningStage[] Stages => [filter, recalibrate, alerts];

    public void Write(string name, IEnumerable<StoredRecord> records) =>
        File.WriteAllLines(PathOf(name), records.Select(record => JsonSerializer.Serialize(record)));

    /// <summary>What the stages publish for a stretch of the journal, but for tombstones and entries.</summary>
    public List<string> Play(string journal)
    {
        List<OutputRecord> published = [];
        foreach (var record in Read(journal))
        {
            foreach (var output in filter.Driver.Push(Receive(Topic.Journal, record)))
            {
                var sent = record with { Key = output.Key, Value = output.Message.Encode() };
                var received = Receive(output.Topic, sent) with { Ended = output.Message as EpochEnded };
                published.Add(output);
                published.AddRange(recalibrate.Driver.Push(received));
                published.AddRange(alerts.Driver.Push(received));
            }
        }

        var values = published
            .Where(output => output.Topic != Topic.Journal)
            .Select(output => output.Message.Encode())
            .OfType<byte[]>();
        return [.. values.Select(value => Encoding.UTF8.GetString(value))];
    }

    public void WriteCheckpoints() => Array.ForEach(Stages, WriteCheckpoint);

    public void Dispose() => Array.ForEach(Stages, running => running.Driver.Dispose());

    private static Received Receive(Topic topic, StoredRecord record) =>
        new(topic, new RecordSource($"{topic}", 0, record.Offset), Timestamp, record.Key, record.Value);

    private static string CheckpointName(IStage stage) => $"checkpoint-{stage.Topology.Name}";

    private string PathOf(string name) => Path.Combine(folder, $"{name}.jsonl");

    private IEnumerable<StoredRecord> Read(string name) =>
        File.ReadLines(PathOf(name)).Select(line => JsonSerializer.Deserialize<StoredRecord>(line)!);

    private SymbolWindow WindowOf(string symbol) =>
        Binary.Decode(recalibrate.Store.Save(symbol)!, reader => SymbolWindow.Read(reader, symbol, new RefitPolicy()));

    private void WriteCheckpoint(RunningStage running)
    {
        var marker = new Marker
        {
            InputOffset = 1000,
            SideOffsets = running.Stage.Topology.Sides.ToDictionary(topic => topic, _ => 10L),
            OutputOffsets = running.Stage.Topology.Derived.ToDictionary(topic => topic, _ => 500L),
            PartitionCount = 1,
            LastInput = new Bookmark(Timestamp, Digest: 42),
        };
        var settings = CommonState.EncodeSettings(running.Stage.Settings);
        var planner = new CheckpointPlanner(generation: 0, found: [], settings, eviction: null);
        var plan = planner.Plan(running.Store, running.Driver.Pipeline.SaveShared(), marker);

        // The owner's claim would be at offset 0.
        var records = plan.Symbols.Append(plan.Marker);
        var stored = records.Select(
            (record, index) => new StoredRecord(index + 1, record.Key.ToString(), record.Value)
        );
        Write(CheckpointName(running.Stage), stored);
    }

    private Snapshot Restore(IStage stage)
    {
        var log = new CheckpointLog(stage.Topology.Name);
        foreach (var record in Read(CheckpointName(stage)))
        {
            log.Add(record.Offset, record.Key, record.Value);
        }

        return log.Latest()!.Snapshot;
    }

    private sealed record RunningStage(IStage Stage, PipelineDriver Driver)
    {
        public ISymbolStore Store => Driver.Pipeline.Store!;
    }
}
