using RegimeMonitor.Models;
using RegimeMonitor.Models.Ranges;
using RegimeMonitor.Models.ThinTrading;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>What a reader of a backtest's scores must know of the series, as sentences.</summary>
internal static class Caveats
{
    /// <param name="symbol">The series.</param>
    /// <param name="forecast">The returns that are forecast.</param>
    /// <param name="models">The models that are compared.</param>
    public static IEnumerable<string> Of(string symbol, Observation[] forecast, FitOptions[] models)
    {
        var names = models.Select(model => model.Family);
        var rangeUsers = names.Where(name => ModelFamilies.Named(name).Abilities.UsesRanges).ToList();
        var lacking = forecast.Length - GarmanKlass.CountRanges(forecast);
        if (rangeUsers is not [] && lacking > forecast.Length / 2)
        {
            yield return $"{symbol}: {lacking} of the {forecast.Length} returns to forecast have no range, "
                + $"so {string.Join(" and ", rangeUsers)} can go only by the returns there.";
        }

        if (TradedSample.Thinness(forecast) is { } thinness)
        {
            yield return $"{symbol}: {thinness}. The log score rewards a forecast that collapses on them, so go by "
                + "FZ0. Graded, blend and realized forecast the next trade, and are breached less often than is due.";
        }
    }
}
