using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Commands.Files;
using RegimeMonitor.Host.Service;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models.Realized;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class DemoCommand : MonitorCommand
{
    private readonly Option<string?> file;
    private readonly KafkaFlags kafkaFlags;
    private readonly FileFlags fileFlags;

    public DemoCommand()
        : base("demo", "Run everything on a simulated market, or on a file, until Ctrl-C.", "demo --file prices.csv")
    {
        file = this.Flag<string?>("--file", "Run this file's history through the monitor instead.", "FILE");
        kafkaFlags = new KafkaFlags(this, connects: false);
        kafkaFlags.Add("--urls", $"Where HTTP listens. Default: {MonitorSettings.DefaultUrl}, or a free port.", "URL");
        fileFlags = new FileFlags(this);
        kafkaFlags.Share(fileFlags.Zone);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = SelfContained(WithRecommendedModel(kafkaFlags.Read(parsed)));
        var ticksOfFile = ReadFile(parsed);

        await using var monitor = await MonitorService.StartAsync(settings, quiet: true);
        monitor.PrintAddresses();

        var view = new TerminalView(monitor.Cluster);
        var feeder = new DemoFeeder(monitor, view);
        Job feed = token => feeder.RunAsync(ticksOfFile, token);
        await Together.RunAsync([monitor.RunAsync, feed, Together.OnThread(view.ShowSymbols)], stop);
    }

    /// <summary>The demo shows the best VaR and CTE, unless the settings choose the model.</summary>
    private static MonitorSettings WithRecommendedModel(MonitorSettings settings)
    {
        if (settings.Source.Root.Text("model") is not null)
        {
            return settings;
        }

        try
        {
            return MonitorSettings.Read(settings.Source.With("model", RealizedFamily.Name));
        }
        catch (InputException)
        {
            // The settings ask for something that the default model has and this one lacks, such as lags.
            return settings;
        }
    }

    /// <summary>Whatever the environment says, a demo runs every stage and never writes to a real cluster.</summary>
    private static MonitorSettings SelfContained(MonitorSettings settings) =>
        settings with
        {
            Kafka = settings.Kafka with { Brokers = null, Properties = new ClientProperties([]) },
            Stages = MonitorSettings.AllStages,
            Urls = settings.Urls ?? [HttpServer.DefaultOrFreeUrl()],
        };

    private List<Tick>? ReadFile(ParseResult parsed)
    {
        if (parsed.GetValue(file) is not { } path)
        {
            return null;
        }

        var allSeries = fileFlags.Read(parsed, path);
        return [.. TimeOrder.Merge(allSeries.Select(series => series.Ticks))];
    }
}
