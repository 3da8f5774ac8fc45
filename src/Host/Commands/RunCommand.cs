using RegimeMonitor.Host.Service;

namespace RegimeMonitor.Host.Commands;

internal sealed class RunCommand : MonitorCommand
{
    public RunCommand()
        : base(
            "run",
            "Run the monitor, or some of its stages. With no --brokers it starts an embedded broker.",
            "run --brokers localhost:9092 --stages ingest,filter,alerts --parameters parameters.json"
        )
    {
        var flags = new KafkaFlags(this)
            .Add("--stages", "Any of ingest, filter, recalibrate, alerts and web, with commas. Default: all.", "LIST")
            .Add("--parameters", "Parameters for symbols that have none yet.", "FILE")
            .Add("--urls", "Where HTTP listens. Default: http://127.0.0.1:5080.", "URL")
            .Add("--partitions", "The partitions of topics that have to be created. Default: 8.", "N")
            .Add("--bar", "Gather ticks into bars of this length, such as 5m or 1d.", "LENGTH")
            .Add("--time-zone", "The exchange's zone, and that of times without one. Default: UTC.", "ZONE")
            .Add(
                "--model",
                $"The family that is fitted: {string.Join(", ", Models.ModelFamilies.Names)}. Default: latent.",
                "NAME"
            )
            .Add("--window", "The returns that a refit uses. Default: 2500, or 90 days of intraday ones.", "N")
            .Add("--refit-every", "The returns between refits. Default: 250.", "N")
            .Add("--level", "The tail probability of VaR and CTE. Default: 0.01.", "NUMBER")
            .Add("--levels", "Further tail probabilities, such as 0.025.", "LIST")
            .Add("--horizons", "Also forecast the sum of so many returns, such as 10.", "LIST");
        SetAction(
            async (parsed, stop) =>
            {
                await using var monitor = await MonitorService.StartAsync(flags.Read(parsed), quiet: false);
                monitor.PrintAddresses();
                await monitor.RunAsync(stop);
            }
        );
    }
}
