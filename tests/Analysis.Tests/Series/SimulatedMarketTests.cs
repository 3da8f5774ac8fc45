using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Tests.Series;

public class SimulatedMarketTests
{
    private const int StormLength = 60;

    [Theory]
    [InlineData("SIM-EQUITY", 40)]
    [InlineData("SIM-CRYPTO", 110)]
    [InlineData("SIM-OIL", 180)]
    [InlineData("SIM-GOLD", 250)]
    [InlineData("SIM-FX", 320)]
    public void With_the_demos_model_a_symbols_first_storm_raises_one_entry_and_the_calm_before_it_none(
        string symbol,
        int calmSteps
    )
    {
        var market = new SimulatedMarket();
        Observation[] OfSymbol(IEnumerable<Tick> ticks) =>
            [.. ticks.Where(tick => tick.Symbol == symbol).Select(tick => Finished.Of(tick).Observation)];
        var history = OfSymbol(market.Backfill(Given.Day(0)));
        var live = OfSymbol(
            Enumerable.Range(0, calmSteps + StormLength).SelectMany(day => market.NextTicks(Given.Day(day)))
        );

        var fit = ParameterSet.Fit(history, new FitOptions { Family = "realized", Diagnose = false });
        var forecaster = new Forecaster(FitDocument.Of(fit.Parameters), new FilterRules());
        forecaster.RunOver(history);
        RegimeState StateOf(Observation observation) =>
            forecaster.Complete(
                Forecaster.Begin(symbol, id: default, new(observation, History: false), bar: null, basket: null)
            );

        var spell = Assert.Single(Spell.AllIn(Array.ConvertAll(live, StateOf)));
        Assert.True(spell.First.Time >= Given.Day(calmSteps));
    }
}
