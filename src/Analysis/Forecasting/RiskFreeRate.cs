using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>A series of risk-free returns, which turns other returns into excess returns.</summary>
/// <param name="name">The column that it came from.</param>
/// <param name="returns">Its returns. Of several at one time, the first counts.</param>
internal sealed class RiskFreeRate(string name, IEnumerable<Tick> returns)
{
    private readonly Dictionary<DateTime, double?> rates = returns
        .DistinctBy(tick => tick.Time)
        .ToDictionary(tick => tick.Time, tick => tick.Return);

    public Tick SubtractFrom(Tick tick)
    {
        if (rates.GetValueOrDefault(tick.Time) is not { } rate)
        {
            throw new InputException(
                $"{name} has no value for {Times.Format(tick.Time)}. Narrow the dates with --from and --to."
            );
        }

        return tick with
        {
            Return = tick.Return - rate,
        };
    }
}
