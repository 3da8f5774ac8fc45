using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>Fills states in under one set of parameters. The stream and the file commands both go through it.</summary>
internal sealed class Forecaster(FitDocument parameters, FilterRules rules)
{
    /// <summary>How many returns new parameters are run over. A filter forgets its start well within this.</summary>
    public const int Memory = 256;

    private readonly RegimeModel model = parameters.Parameters.Model;
    private readonly RegimeFilter filter = parameters.Parameters.Model.CreateFilter(rules.Basket?.Weights);
    private Func<double, Tail, TailRisk>? nextRisk;
    private DateTime? lastTime;
    private byte[]? encodedParameters;

    public FitDocument Parameters => parameters;

    /// <summary>Kept, since every checkpoint holds them.</summary>
    public byte[] EncodedParameters => encodedParameters ??= parameters.Encode();

    /// <summary>The forecast in the last state that was published, if that had one.</summary>
    public RiskFigures? Published { get; set; }

    /// <summary>A state's first line, which is all that a warming one has.</summary>
    public static RegimeState Begin(string symbol, StateId id, Finished finished, Bar? bar, Basket? basket) =>
        new()
        {
            Symbol = symbol,
            Epoch = id.Epoch,
            Sequence = id.Sequence,
            Time = finished.Observation.Time,
            Return = finished.Observation.Return,
            Bar = bar,
            Members = Named(basket?.Members, finished.Observation.Members),
            Factors = Named(basket?.Factors, finished.Observation.Factors),
            Status = RegimeState.Warming,
            History = finished.History,
        };

    /// <summary>Takes in earlier returns, for which nothing is published.</summary>
    public void RunOver(ReadOnlySpan<Observation> observations)
    {
        foreach (var observation in observations)
        {
            if (model.CanUse(observation))
            {
                parameters.Parameters.Update(filter, observation, FactorAt(observation.Time));
            }

            lastTime = observation.Time;
        }
    }

    public RegimeState Complete(RegimeState state)
    {
        var observation = state.ToObservation(rules.Basket);
        if (Obstacle(observation) is { } reason)
        {
            RunOver([observation]);
            Published = null;
            return state with { Reason = reason };
        }

        // After a half day or a missing bar the return is not of the slot that was forecast, and is judged as what it is.
        var factor = FactorAt(state.Time);
        var previous = Published is null ? OwnForecast(factor) : Published.Times(factor / ExpectedFactor());
        var logDensity = parameters.Parameters.Update(filter, observation, factor);
        lastTime = state.Time;
        var next = ExpectedFactor();
        Published = OwnForecast(next);
        return state with
        {
            Status = RegimeState.Ready,
            Model = model.Family,
            Version = parameters.Version,
            FittedThrough = parameters.Fit?.Through,
            Probabilities = filter.Probabilities.ToArray(),
            High = filter.HighProbability,
            HighRegime = model.HighRegime,
            Latent = filter.Latent,
            Threshold = filter.Threshold,
            Transition = TransitionRows(),
            LogDensity = logDensity,
            Previous = previous,
            VarBreach = state.Return < previous.ValueAtRisk,
            CteBreach = state.Return < previous.Cte,
            UpperVarBreach = previous.Upper is null ? null : state.Return > previous.Upper.ValueAtRisk,
            UpperCteBreach = previous.Upper is null ? null : state.Return > previous.Upper.Cte,
            Next = new Forecast(
                filter.NextProbabilities.ToArray(),
                filter.NextHighProbability,
                next * filter.NextVolatility,
                rules.Level,
                Published.ValueAtRisk,
                Published.Cte
            )
            {
                RiskPremium = next * filter.RiskPremium,
                Upper = Published.Upper,
                Levels = Published.Levels,
                Horizons = rules.Horizons is [] ? null : Array.ConvertAll(rules.Horizons, HorizonOf),
            },
        };
    }

    /// <summary>All but the parameters.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.WriteTime(lastTime ?? default);
        writer.WriteArray(filter.Save());
        writer.Write(Published is not null);
        Published?.Write(writer);
    }

    public void Restore(BinaryReader reader)
    {
        lastTime = reader.ReadTime() is { Ticks: > 0 } time ? time : null;
        filter.Restore(reader.ReadArray<double>());
        Published = reader.ReadBoolean() ? RiskFigures.Read(reader) : null;
    }

    private static Dictionary<string, double>? Named(IReadOnlyList<string>? names, double[] values) =>
        names is null or [] ? null : names.Zip(values).Where(column => !double.IsNaN(column.Second)).ToDictionary();

    /// <summary>Why this return gets no figures, if it gets none.</summary>
    private string? Obstacle(in Observation observation)
    {
        if (!model.CanUse(observation))
        {
            return $"the row lacks {FirstMissing(observation)}, which the {model.Family} model needs";
        }

        return filter.IsReady
            ? null
            : $"the model conditions on its first {(model.Lags == 1 ? "return" : $"{model.Lags} returns")}";
    }

    private string FirstMissing(in Observation row) =>
        rules
            .Basket!.Factors.Zip(row.Factors)
            .Concat(rules.Basket.Members.Zip(row.Members))
            .First(column => double.IsNaN(column.Second))
            .First;

    private double FactorAt(DateTime time) => parameters.Parameters.Profile?.Factor(lastTime, time) ?? 1;

    private double ExpectedFactor() => lastTime is { } time ? parameters.Parameters.Profile?.NextFactor(time) ?? 1 : 1;

    private RiskFigures OwnForecast(double factor) => FiguresOf(nextRisk ??= filter.ForecastTailRisk).Times(factor);

    private HorizonFigures HorizonOf(int steps)
    {
        var sum = parameters.Parameters.Profile is { } profile
            ? filter.ForecastSum(profile.NextFactors(lastTime!.Value, steps))
            : filter.ForecastHorizon(steps);
        var figures = FiguresOf(sum.ForecastTailRisk);
        return new(steps, sum.HighProbability, figures.ValueAtRisk, figures.Cte)
        {
            Upper = figures.Upper,
            Levels = figures.Levels,
        };
    }

    private RiskFigures FiguresOf(Func<double, Tail, TailRisk> forecast, double? furtherLevel = null)
    {
        var level = furtherLevel ?? rules.Level;
        var (valueAtRisk, cte) = forecast(level, Tail.Lower);
        return new(valueAtRisk, cte)
        {
            Level = furtherLevel,
            Upper =
                rules.UpperTail && forecast(level, Tail.Upper) is var upper
                    ? new(upper.ValueAtRisk, upper.ConditionalTailExpectation)
                    : null,
            Levels = furtherLevel is null && rules.Levels is not [] ? FurtherFigures(forecast) : null,
        };
    }

    private RiskFigures[] FurtherFigures(Func<double, Tail, TailRisk> forecast) =>
        Array.ConvertAll(rules.Levels, level => FiguresOf(forecast, level));

    private double[][] TransitionRows()
    {
        var rows = new double[filter.Probabilities.Length][];
        for (var from = 0; from < rows.Length; from++)
        {
            rows[from] = filter.Transition.Slice(from * rows.Length, rows.Length).ToArray();
        }

        return rows;
    }
}
