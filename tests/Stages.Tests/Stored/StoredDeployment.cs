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

internal sealed record StoredRecord(long Offset, string? Key, byte[]? Value);

/// <summary>Filter, Recalibrate and Alerts on one partition, under the config file of a folder in tests/stored.</summary>
internal sealed class StoredDeployment : IDisposable
{
    private readonly string folder;
    private readonly IStage[] stages;
    private readonly PipelineDriver[] drivers;

    public StoredDeployment(string folder, bool fromCheckpoints)
    {
        var symbols = MonitorSettings
            .Read(
                new SettingsSource(
                    new Dictionary<string, string?> { ["config"] = Path.Combine(folder, "config.json") },
                    new Dictionary<string, string>()
                )
            )
            .Symbols;
        var metrics = new Registry().Factory;
        this.folder = folder;
        stages =
        [
            new FilterStage(new FilterSettings { Symbols = symbols.Select(symbol => symbol.Filter) }),
            new RecalibrateStage(symbols.Select(symbol => symbol.Refit), _ => { }, metrics, NullLogger.Instance),
            new AlertsStage(symbols.Select(symbol => symbol.Alerts), new SymbolMetrics(metrics, maxSymbols: 100)),
        ];
        drivers = Array.ConvertAll(stages, stage => new PipelineDriver(
            stage.Open(fromCheckpoints ? Restore(stage) : Snapshot.Empty(stage.Settings))
        ));
    }

    public IEnumerable<(string Symbol, bool HasParameters, Observation Return)> Windows =>
        drivers[1]
            .Pipeline.Store!.Symbols.Order()
            .Select(symbol =>
                Binary.Decode(drivers[1].Pipeline.Store!.Save(symbol)!, reader =>
                    SymbolWindow.Read(reader, symbol, new RefitPolicy())
                )
            )
            .SelectMany(window => window.Returns.Select(one => (window.Symbol, window.HasParameters, one)));

    public void Write(string name, IEnumerable<StoredRecord> records) =>
        File.WriteAllLines(
            Path.Combine(folder, $"{name}.jsonl"),
            records.Select(record => JsonSerializer.Serialize(record))
        );

    /// <summary>All that the stages publish for a stretch of the journal.</summary>
    public List<string> Play(string journal)
    {
        List<OutputRecord> published = [];
        foreach (var record in Read(journal))
        {
            foreach (var output in drivers[0].Push(Receive(Topic.Journal, record)))
            {
                var derived = Receive(
                    output.Topic,
                    record with
                    {
                        Key = output.Key,
                        Value = output.Message.Encode(),
                    }
                ) with
                {
                    Ended = output.Message as EpochEnded,
                };
                published.AddRange([output, .. drivers[1].Push(derived), .. drivers[2].Push(derived)]);
            }
        }

        return
        [
            .. published
                .Select(output => output.Message.Encode())
                .OfType<byte[]>()
                .Select(value => System.Text.Encoding.UTF8.GetString(value)),
        ];
    }

    public void WriteCheckpoints()
    {
        foreach (var (stage, pipeline) in stages.Zip(drivers.Select(driver => driver.Pipeline)))
        {
            var plan = new CheckpointPlanner(0, [], null).Plan(
                pipeline.Store!,
                new Marker
                {
                    InputOffset = 1000,
                    SideOffset = 10,
                    OutputOffsets = stage.Topology.Derived.ToDictionary(topic => topic, _ => 500L),
                    SymbolCount = pipeline.Store!.Symbols.Count,
                    PartitionCount = 1,
                    Settings = stage.Settings,
                    Shared = pipeline.SaveShared(),
                }
            );
            Write(
                $"checkpoint-{stage.Topology.Name}",
                plan.Symbols.Append(plan.Marker)
                    .Select((record, offset) => new StoredRecord(offset + 1, record.Key.ToString(), record.Value))
            );
        }
    }

    public void Dispose() => Array.ForEach(drivers, driver => driver.Dispose());

    private static Received Receive(Topic topic, StoredRecord record) =>
        new(topic, new RecordSource($"{topic}", 0, record.Offset), 1_700_000_000_000, record.Key, record.Value);

    private IEnumerable<StoredRecord> Read(string name) =>
        File.ReadLines(Path.Combine(folder, $"{name}.jsonl"))
            .Select(line => JsonSerializer.Deserialize<StoredRecord>(line)!);

    private Snapshot Restore(IStage stage)
    {
        var log = new CheckpointLog(stage.Topology.Name);
        Read($"checkpoint-{stage.Topology.Name}")
            .ToList()
            .ForEach(record => log.Add(record.Offset, record.Key, record.Value));
        return log.Latest()!.Snapshot;
    }
}
