using RegimeMonitor.Models.Horizons;

namespace RegimeMonitor.Models.Risk;

/// <summary>A filter that forecasts the next return as a mixture, and later ones by simulating paths.</summary>
internal abstract class MixtureFilter : RegimeFilter
{
    private readonly Mixture forecast = new();
    private PathSimulation? simulation;

    public override double NextVolatility => Math.Sqrt(Forecast.Variance);

    private Mixture Forecast
    {
        get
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

    internal override HorizonForecast ForecastSum(double[] sizes) => (simulation ??= new()).Forecast(Starts(), sizes);

    private protected override TailRisk RiskAt(double level, Tail tail) => Forecast.Risk(level, tail);

    private protected abstract void DescribeNext(Mixture next);

    /// <summary>The hidden states that paths can start from.</summary>
    private protected abstract PathStart[] Starts();
}
