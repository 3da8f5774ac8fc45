using System.CommandLine;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Streaming.Feeds;
using RegimeMonitor.Streaming.Stages;
using Spectre.Console;

namespace RegimeMonitor.Host.Commands;

internal sealed class ReplayCommand : MonitorCommand
{
    private readonly Argument<string> file;
    private readonly Option<double?> rate;
    private readonly Option<bool> history;
    private readonly KafkaFlags kafka;
    private readonly FileFlags reading;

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
            ValueSyntax.Number(0.001, 1e9)
        );
        history = this.Flag<bool>(
            "--history",
            "Mark the ticks as a backfill, which updates the model and raises no alerts."
        );
        kafka = new KafkaFlags(this);
        reading = new FileFlags(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = kafka.Read(parsed);
        var all = await Task.Run(() => reading.Read(parsed, parsed.GetRequiredValue(file)), stop).WaitAsync(stop);
        var isHistory = parsed.GetValue(history);
        var ticks = TimeOrder
            .Merge(all.Select(series => series.Ticks))
            .Select(tick => tick with { History = tick.History || isHistory });
        var count = all.Sum(series => series.Ticks.Count());

        using var cluster = await KafkaFlags.ConnectAsync(settings, Topic.Ticks);
        using var feed = new TickFeed(cluster, Console.Error, stop) { Rate = parsed.GetValue(rate) };
        if (Console.IsErrorRedirected)
        {
            await feed.SendAsync(ticks);
        }
        else
        {
            await Screen
                .Error.Progress()
                .AutoClear(true)
                .StartAsync(progress =>
                    feed.SendAsync(ticks, progress.AddTask("Publishing", maxValue: count).Increment)
                );
        }

        Console.WriteLine($"Published {count} ticks to {cluster.Topics[Topic.Ticks]}.");
    }
}
