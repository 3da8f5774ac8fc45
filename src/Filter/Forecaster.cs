using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Filter;

/// <summary>Fills states in under one set of parameters. The stream and the file commands both go through it.</summary>
internal sealed class Forecaster(FitDocument parameters, double level)
{
    public FitDocument Parameters => parameters;

    public IRegimeFilter Filter { get; } = parameters.Parameters.CreateFilter(level);

    /// <summary>The forecast in the last state that was published, if that had one.</summary>
    public RiskFigures? Published { get; set; }

    /// <summary>A state's first line, which is all that a warming one has.</summary>
    public static RegimeState Begin(Tick tick, double value, StateId id) => new()
    {
        Symbol = tick.Symbol,
        Epoch = id.Epoch,
        Sequence = id.Sequence,
        Time = tick.Time,
        Return = value,
        Status = RegimeState.Warming,
        History = tick.History,
    };

    /// <summary>Takes in earlier returns, for which nothing is published.</summary>
    public void RunOver(ReadOnlySpan<double> returns)
    {
        foreach (var value in returns)
        {
            Filter.Update(value);
        }
    }

    public RegimeState Complete(RegimeState state)
    {
        var previous = Published ?? OwnForecast();
        var logDensity = Filter.Update(state.Return);
        Published = OwnForecast();
        return state with
        {
            Status = RegimeState.Ready,
            Model = parameters.Parameters.Family,
            Version = parameters.Version,
            FittedThrough = parameters.Fit?.Through,
            Probabilities = Filter.Probabilities.ToArray(),
            High = Filter.HighProbability,
            Latent = Filter.Latent,
            Threshold = Filter.Threshold,
            Transition = TransitionRows(),
            LogDensity = logDensity,
            Previous = previous,
            VarBreach = state.Return < previous.ValueAtRisk,
            CteBreach = state.Return < previous.Cte,
            Next = new Forecast(Filter.NextProbabilities.ToArray(), Filter.NextHighProbability, Filter.NextVolatility, level, Published.ValueAtRisk, Published.Cte),
        };
    }

    private RiskFigures OwnForecast()
    {
        var (valueAtRisk, cte) = Filter.ForecastTailRisk();
        return new RiskFigures(valueAtRisk, cte);
    }

    private double[][] TransitionRows()
    {
        var rows = new double[Filter.Probabilities.Length][];
        for (var from = 0; from < rows.Length; from++)
        {
            rows[from] = Filter.Transition.Slice(from * rows.Length, rows.Length).ToArray();
        }

        return rows;
    }
}
