using RegimeMonitor.Models.Horizons;

namespace RegimeMonitor.Models.Risk;

/// <summary>A filter that forecasts the next return as a mixture, and later ones by simulating paths.</summary>
internal abstract class MixtureFilter : RegimeFilter
{
    private readonly Mixture forecast = new();
    private PathSimulation? simulation;

    public override double NextVolatility => Math.Sqrt(CurrentForecast().Variance);

    internal override HorizonForecast ForecastSum(double[] sizes)
    {
        simulation ??= new PathSimulation();
        return simulation.Forecast(Starts(), sizes);
    }

    private protected override TailRisk RiskAt(double level, Tail tail) => CurrentForecast().Risk(level, tail);

    /// <summary>Adds the parts of the next return's distribution to an empty mixture.</summary>
    private protected abstract void DescribeNext(Mixture next);

    /// <summary>Lists the hidden states that the next return can be in, each with the paths that lead on.</summary>
    private protected abstract PathStart[] Starts();

    /// <summary>Describes the next return when that is first needed after an update, and keeps the result.</summary>
    private Mixture CurrentForecast()
    {
        if (!IsForecastCurrent)
        {
            forecast.Clear();
            DescribeNext(forecast);
            IsForecastCurrent = true;
        }

        return forecast;
    }
}
