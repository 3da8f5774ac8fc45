using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>
/// Gives states their figures, one return after another, under one set of parameters. The stream and the file commands
/// both go through it, which is why they agree.
/// </summary>
internal sealed class Forecaster
{
    /// <summary>How many returns new parameters are run over. A filter forgets its start well within this.</summary>
    public const int Memory = 256;

    private readonly FilterRules rules;
    private readonly ParameterSet parameterSet;
    private readonly RegimeModel model;
    private readonly RegimeFilter filter;
    private readonly TailForecast nextTail;
    private DateTime? lastTime;

    public Forecaster(FitDocument parameters, FilterRules rules)
    {
        this.rules = rules;
        Parameters = parameters;
        parameterSet = parameters.Parameters;
        model = parameterSet.Model;
        filter = model.CreateFilter(rules.Basket?.Weights);
        nextTail = filter.ForecastTailRisk;
    }

    public FitDocument Parameters { get; }

    /// <summary>The parameters as a checkpoint holds them. They are kept, since each checkpoint needs them.</summary>
    public byte[] EncodedParameters => field ??= Parameters.Encode();

    /// <summary>The forecast in the last state that was published, if that state had one.</summary>
    public RiskFigures? Published { get; set; }

    /// <summary>A state that has its return and no figures yet, which is all that a warming symbol publishes.</summary>
    public static RegimeState Begin(string symbol, StateId id, Finished finished, Bar? bar, Basket? basket) =>
        new()
        {
            Symbol = symbol,
            Epoch = id.Epoch,
            Sequence = id.Sequence,
            Time = finished.Observation.Time,
            Return = finished.Observation.Return,
            Bar = bar,
            Members = ByName(basket?.Members, finished.Observation.Members),
            Factors = ByName(basket?.Factors, finished.Observation.Factors),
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
                parameterSet.Update(filter, observation, ProfileFactorAt(observation.Time));
            }

            lastTime = observation.Time;
        }
    }

    /// <summary>Takes in the state's return, and adds the figures, or the reason why there are none.</summary>
    public RegimeState Complete(RegimeState state)
    {
        var observation = state.ToObservation(rules.Basket);
        if (WhyNoFigures(observation) is { } reason)
        {
            RunOver([observation]);
            Published = null;
            return state with { Reason = reason };
        }

        var profileFactor = ProfileFactorAt(state.Time);
        var previous = ForecastToJudgeBy(profileFactor);
        var logDensity = parameterSet.Update(filter, observation, profileFactor);
        lastTime = state.Time;

        var nextProfileFactor = NextProfileFactor();
        Published = NextRisk(nextProfileFactor);
        return state with
        {
            Status = RegimeState.Ready,
            Model = model.Family,
            Version = Parameters.Version,
            FittedThrough = Parameters.Fit?.Through,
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
            Next = NextForecast(Published, nextProfileFactor),
        };
    }

    /// <summary>Writes everything but the parameters.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.WriteTime(lastTime ?? default);
        writer.WriteArray(filter.Save());
        writer.Write(Published is not null);
        Published?.Write(writer);
    }

    public void Restore(BinaryReader reader)
    {
        var time = reader.ReadTime();
        lastTime = time == default ? null : time;
        filter.Restore(reader.ReadArray<double>());
        Published = reader.ReadBoolean() ? RiskFigures.Read(reader) : null;
    }

    /// <summary>A row's columns by name, without those that are missing.</summary>
    private static Dictionary<string, double>? ByName(IReadOnlyList<string>? names, double[] values)
    {
        if (names is null or [])
        {
            return null;
        }

        return names.Zip(values).Where(column => !double.IsNaN(column.Second)).ToDictionary();
    }

    private static string FirstMissingColumn(Basket basket, in Observation row)
    {
        string[] names = [.. basket.Factors, .. basket.Members];
        double[] values = [.. row.Factors, .. row.Members];
        return names[Array.FindIndex(values, double.IsNaN)];
    }

    private string? WhyNoFigures(in Observation observation)
    {
        if (!model.CanUse(observation))
        {
            var missing = FirstMissingColumn(rules.Basket!, observation);
            return $"the row lacks {missing}, which the {model.Family} model needs";
        }

        if (!filter.IsReady)
        {
            var lags = model.Lags == 1 ? "return" : $"{model.Lags} returns";
            return $"the model conditions on its first {lags}";
        }

        return null;
    }

    /// <summary>How the time of day scales a return that ends at this time. It is 1 without a profile.</summary>
    private double ProfileFactorAt(DateTime time) => parameterSet.Profile?.Factor(lastTime, time) ?? 1;

    /// <summary>How the time of day will scale the next return, if that comes when it is due.</summary>
    private double NextProfileFactor()
    {
        if (parameterSet.Profile is null || lastTime is null)
        {
            return 1;
        }

        return parameterSet.Profile.NextFactor(lastTime.Value);
    }

    /// <summary>
    /// A return is judged by the forecast that was published for it. After a half day or a missing bar it falls in
    /// another slot of the day than was forecast, so the forecast is rescaled to the slot that came.
    /// </summary>
    private RiskFigures ForecastToJudgeBy(double profileFactor) =>
        Published is null ? NextRisk(profileFactor) : Published.Times(profileFactor / NextProfileFactor());

    private RiskFigures NextRisk(double profileFactor) => RiskFigures.Of(nextTail, rules).Times(profileFactor);

    private Forecast NextForecast(RiskFigures risk, double profileFactor) =>
        new(
            filter.NextProbabilities.ToArray(),
            filter.NextHighProbability,
            profileFactor * filter.NextVolatility,
            rules.Level,
            risk.ValueAtRisk,
            risk.Cte
        )
        {
            RiskPremium = profileFactor * filter.RiskPremium,
            Upper = risk.Upper,
            Levels = risk.Levels,
            Horizons = rules.Horizons is [] ? null : Array.ConvertAll(rules.Horizons, HorizonOf),
        };

    private HorizonFigures HorizonOf(int steps)
    {
        var sum = parameterSet.Profile is { } profile
            ? filter.ForecastSum(profile.NextFactors(lastTime!.Value, steps))
            : filter.ForecastHorizon(steps);
        var risk = RiskFigures.Of(sum.ForecastTailRisk, rules);
        return new HorizonFigures(steps, sum.HighProbability, risk.ValueAtRisk, risk.Cte)
        {
            Upper = risk.Upper,
            Levels = risk.Levels,
        };
    }

    private double[][] TransitionRows()
    {
        var regimes = filter.Probabilities.Length;
        var rows = new double[regimes][];
        for (var from = 0; from < regimes; from++)
        {
            rows[from] = filter.Transition.Slice(from * regimes, regimes).ToArray();
        }

        return rows;
    }
}
