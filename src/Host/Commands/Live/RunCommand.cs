using System.CommandLine;
using RegimeMonitor.Host.Service;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class RunCommand : MonitorCommand
{
    private readonly KafkaFlags flags;

    public RunCommand()
        : base(
            "run",
            "Run the monitor, or some of its stages. With no --brokers it starts an embedded broker.",
            "run --brokers localhost:9092 --stages ingest,filter,alerts --parameters parameters.json"
        )
    {
        var families = string.Join(", ", ModelFamilies.Names);
        flags = new KafkaFlags(this);
        flags.Add("--stages", "Any of ingest, filter, recalibrate, alerts and web, with commas. Default: all.", "LIST");
        flags.Add("--parameters", "Parameters for symbols that have none yet.", "FILE");
        flags.Add("--urls", $"Where HTTP listens. Default: {MonitorSettings.DefaultUrl}.", "URL");
        flags.Add("--partitions", "The partitions of topics that have to be created. Default: 8.", "N");
        flags.Add("--bar", "Gather ticks into bars of this length, such as 5m, 1d or session.", "LENGTH");
        flags.Add("--hours", "The sessions, with commas, such as \"Mon-Fri 09:30-16:00\".", "LIST");
        flags.Add("--preview", "Publish the open bar this often, or none. Default: 1s for session bars.", "DURATION");
        flags.Add("--time-zone", "The exchange's zone, and that of times without one. Default: UTC.", "ZONE");
        flags.Add("--model", $"The family that is fitted: {families}. Default: latent.", "NAME");
        flags.Add("--window", "The returns that a refit uses. Default: 2500, or 90 days of intraday ones.", "N");
        flags.Add("--refit-every", "The returns between refits. Default: 250.", "N");
        flags.Add("--level", "The tail probability of VaR and CTE. Default: 0.01.", "NUMBER");
        flags.Add("--levels", "Further tail probabilities, such as 0.025.", "LIST");
        flags.Add("--horizons", "Also forecast the sum of so many returns, such as 10.", "LIST");
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        await using var monitor = await MonitorService.StartAsync(flags.Read(parsed), quiet: false);
        monitor.PrintAddresses();
        await monitor.RunAsync(stop);
    }
}
