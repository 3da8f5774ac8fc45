using System.CommandLine;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Host.Commands.Files;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Feeds;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class ReplayCommand : MonitorCommand
{
    private readonly Argument<string> file;
    private readonly Option<double?> rate;
    private readonly Option<bool> history;
    private readonly KafkaFlags kafkaFlags;
    private readonly FileFlags fileFlags;

    public ReplayCommand()
        : base(
            "replay",
            "Publish a file as ticks.",
            "replay prices.csv --brokers localhost:9092 --symbol SPX --history"
        )
    {
        file = this.FileArgument(FileFlags.FileHelp);
        rate = this.Flag(
            "--rate",
            "Ticks a second. Default: as fast as they are taken.",
            ValueSyntax.Number(min: 0.001, max: 1e9)
        );
        history = this.Flag<bool>(
            "--history",
            "Mark the ticks as a backfill, which updates the model and raises no alerts."
        );
        kafkaFlags = new KafkaFlags(this);
        fileFlags = new FileFlags(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = kafkaFlags.Read(parsed);
        var allSeries = await ReadFileAsync(parsed, stop);
        var count = allSeries.Sum(series => series.Ticks.Count());
        var ticks = TimeOrder.Merge(allSeries.Select(series => series.Ticks));
        if (parsed.GetValue(history))
        {
            ticks = ticks.Select(tick => tick with { History = true });
        }

        using var cluster = await RunningCluster.ConnectAsync(settings, Topic.Ticks);
        using var feed = new TickFeed(cluster, Console.Error, stop) { Rate = parsed.GetValue(rate) };
        await ProgressBar.RunAsync("Publishing", count, advance => feed.SendAsync(ticks, advance));
        Console.WriteLine($"Published {Plural.Of(count, "tick")} to {cluster.Topics[Topic.Ticks]}.");
    }

    /// <summary>A read cannot be cancelled, and a pipe may never end, so Ctrl-C ends the wait instead.</summary>
    private Task<List<FileSeries>> ReadFileAsync(ParseResult parsed, CancellationToken stop)
    {
        var reading = Task.Run(() => fileFlags.Read(parsed, parsed.GetRequiredValue(file)), stop);
        return reading.WaitAsync(stop);
    }
}
