using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Filter;

/// <summary>Fills states in under one set of parameters. The stream and the file commands both go through it.</summary>
internal sealed class Forecaster(FitDocument parameters, double level)
{
    public FitDocument Parameters => parameters;

    public IRegimeFilter Filter { get; } = parameters.Parameters.Model.CreateFilter(level);

    /// <summary>The forecast in the last state that was published, if that had one.</summary>
    public RiskFigures? Published { get; set; }

    public DateTime? LastTime { get; set; }

    /// <summary>A state's first line, which is all that a warming one has.</summary>
    public static RegimeState Begin(Tick tick, StateId id, Bar? bar) => new()
    {
        Symbol = tick.Symbol,
        Epoch = id.Epoch,
        Sequence = id.Sequence,
        Time = tick.Time,
        Return = tick.Return!.Value,
        Bar = bar,
        Status = RegimeState.Warming,
        History = tick.History,
    };

    /// <summary>Takes in earlier returns, for which nothing is published.</summary>
    public void RunOver(ReadOnlySpan<TimedReturn> returns)
    {
        foreach (var (time, value) in returns)
        {
            Filter.Update(value / FactorAt(time));
            LastTime = time;
        }
    }

    public RegimeState Complete(RegimeState state)
    {
        // After a half day or a missing bar the return is not of the slot that was forecast, and is judged as what it is.
        var factor = FactorAt(state.Time);
        var previous = Published is null ? OwnForecast(factor) : Scale(Published.ValueAtRisk, Published.Cte, factor / ExpectedFactor());
        var logDensity = Filter.Update(state.Return / factor) - Math.Log(factor);
        LastTime = state.Time;
        var next = ExpectedFactor();
        Published = OwnForecast(next);
        return state with
        {
            Status = RegimeState.Ready,
            Model = parameters.Parameters.Model.Family,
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
            Next = new Forecast(Filter.NextProbabilities.ToArray(), Filter.NextHighProbability, next * Filter.NextVolatility, level, Published.ValueAtRisk, Published.Cte),
        };
    }

    private static RiskFigures Scale(double valueAtRisk, double cte, double factor) => new(factor * valueAtRisk, factor * cte);

    private double FactorAt(DateTime time) => parameters.Parameters.Profile?.Factor(LastTime, time) ?? 1;

    private double ExpectedFactor() => LastTime is { } time ? parameters.Parameters.Profile?.NextFactor(time) ?? 1 : 1;

    private RiskFigures OwnForecast(double factor)
    {
        var (valueAtRisk, cte) = Filter.ForecastTailRisk();
        return Scale(valueAtRisk, cte, factor);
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
