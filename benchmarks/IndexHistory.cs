using RegimeMonitor.Models;

namespace RegimeMonitor.Benchmarks;

internal static class IndexHistory
{
    /// <summary>The daily returns and ranges of the S&amp;P 500, as the command reads them.</summary>
    public static Observation[] Read()
    {
        var ticks = Cli.JsonLines("returns", Repository.MarketData("sp500-daily.csv"));
        return
        [
            .. ticks.Select(tick => new Observation((DateTime)tick["time"]!, (double)tick["return"]!)
            {
                Range = (double?)tick["range"],
            }),
        ];
    }
}
