using System.Diagnostics.CodeAnalysis;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Models.ThinTrading;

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

    // This is set while the last return is a suspect one that the next may heal.
    private Doubt? doubt;

    // New parameters have published no forecast yet. Previews share this one, which is slow to work out.
    private RiskFigures? unpublished;

    public Forecaster(FitDocument parameters, FilterRules rules)
    {
        this.rules = rules;
        Parameters = parameters;
        parameterSet = parameters.Parameters;
        model = parameterSet.Model;
        filter = model.CreateFilter(rules.Basket?.Weights);
        if (rules.TakesEveryZero && filter is ThinTradingFilter thin)
        {
            filter = thin.Inner;
        }

        nextTail = filter.ForecastTailRisk;
    }

    public FitDocument Parameters { get; }

    /// <summary>The parameters as a checkpoint holds them. They are kept, since each checkpoint needs them.</summary>
    public byte[] EncodedParameters => field ??= Parameters.Encode();

    /// <summary>The forecast in the last state that was published, if that state had one.</summary>
    public RiskFigures? Published { get; set; }

    /// <summary>The probability of high volatility at the next return.</summary>
    public double NextHigh => filter.NextHighProbability;

    /// <summary>Whether the last return is a suspect one, which the next may heal.</summary>
    [MemberNotNullWhen(true, nameof(doubt))]
    public bool MayHeal => rules.Heal && doubt is not null;

    private ForecasterPosition Here => new(filter.Save(), lastTime, Published);

    /// <summary>A state that has its return and no figures yet, which is all that a warming symbol publishes.</summary>
    public static RegimeState Begin(string symbol, StateId id, Finished finished, Bar? bar, Basket? basket) =>
        new()
        {
            Symbol = symbol,
            Epoch = id.Epoch,
            Sequence = id.Sequence,
            Time = finished.Observation.Time,
            Return = finished.Observation.Return,
            Range = finished.Observation.Range,
            Bar = bar,
            Members = ByName(basket?.Members, finished.Observation.Members),
            Factors = ByName(basket?.Factors, finished.Observation.Factors),
            Status = RegimeState.Warming,
            History = finished.History,
        };

    /// <summary>Takes in earlier returns, for which nothing is published.</summary>
    public void RunOver(ReadOnlySpan<Observation> observations)
    {
        unpublished = null;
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
    public RegimeState Complete(RegimeState state) => Complete(state, withForecast: true);

    /// <summary>What <see cref="Complete(RegimeState)"/> would give. Nothing is taken in.</summary>
    /// <param name="state">A state without figures.</param>
    /// <param name="withForecast">False leaves out the forecast of the next return, which is the slowest part.</param>
    public RegimeState Try(RegimeState state, bool withForecast)
    {
        var position = Here;
        var doubtBefore = doubt;
        if (Published is null && filter.IsReady)
        {
            unpublished ??= NextRisk(NextProfileFactor());
            Published = unpublished;
        }

        try
        {
            return Complete(state, withForecast);
        }
        finally
        {
            GoBackTo(position);
            doubt = doubtBefore;
        }
    }

    /// <summary>
    /// Takes in the latest return, which has been published already, and gives it as these parameters see it. What
    /// consumers were told stands: the forecast that the next return is judged by, and whether that may heal this one.
    /// </summary>
    /// <param name="latest">Its state without figures, marked as suspect if it may be healed.</param>
    /// <param name="predecessor">The forecaster that published it, unless the symbol was warming.</param>
    public RegimeState TakeOver(RegimeState latest, Forecaster? predecessor)
    {
        var before = Here with { Published = predecessor?.doubt?.Before.Published };
        var state = Complete(latest);

        Published = predecessor?.Published;
        doubt = latest.Suspect ? new Doubt(latest.ToObservation(rules.Basket), before) : null;
        return state with { Suspect = latest.Suspect };
    }

    /// <summary>Writes everything but the parameters.</summary>
    public void Write(BinaryWriter writer)
    {
        Here.Write(writer);
        writer.Write(doubt is not null);
        if (doubt is not null)
        {
            writer.WriteObservation(doubt.Suspect);
            doubt.Before.Write(writer);
        }
    }

    /// <param name="reader">Is at what <see cref="Write"/> wrote.</param>
    /// <param name="format">The checkpoint's format. The first knows of no suspect return.</param>
    public void Restore(BinaryReader reader, int format)
    {
        GoBackTo(ForecasterPosition.Read(reader));
        var hasDoubt = format > 1 && reader.ReadBoolean();
        doubt = hasDoubt ? new Doubt(reader.ReadObservation(), ForecasterPosition.Read(reader)) : null;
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

    private RegimeState Complete(RegimeState state, bool withForecast)
    {
        var observation = state.ToObservation(rules.Basket);
        if (MayHeal && BadPrints.TakesBack(doubt.Suspect.Return, state.Return))
        {
            GoBackTo(doubt.Before);
            observation = BadPrints.Merge(doubt.Suspect, observation);
            state = state with { Range = null, Healed = true, NetReturn = observation.Return };
        }

        doubt = null;
        if (WhyNoFigures(observation) is { } reason)
        {
            RunOver([observation]);
            Published = null;
            return state with { Reason = reason };
        }

        return WithFigures(state, observation, withForecast);
    }

    private RegimeState WithFigures(RegimeState state, in Observation observation, bool withForecast)
    {
        var profileFactor = ProfileFactorAt(state.Time);
        var previous = ForecastToJudgeBy(profileFactor);
        var isSuspect = !state.Healed && BadPrints.IsSuspect(state.Return, profileFactor * filter.NextVolatility);
        if (isSuspect && rules.Heal)
        {
            doubt = new Doubt(observation, Here);
        }

        var logDensity = parameterSet.Update(filter, observation, profileFactor);
        lastTime = state.Time;

        var next = withForecast ? NextForecast() : null;
        Published = next?.Risk;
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
            VarBreach = observation.Return < previous.ValueAtRisk,
            CteBreach = observation.Return < previous.Cte,
            UpperVarBreach = previous.Upper is null ? null : observation.Return > previous.Upper.ValueAtRisk,
            UpperCteBreach = previous.Upper is null ? null : observation.Return > previous.Upper.Cte,
            Suspect = isSuspect,
            Next = next,
        };
    }

    private void GoBackTo(ForecasterPosition position)
    {
        filter.Restore(position.Filter);
        lastTime = position.LastTime;
        Published = position.Published;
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

    private Forecast NextForecast()
    {
        var profileFactor = NextProfileFactor();
        var risk = NextRisk(profileFactor);
        return new Forecast(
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
    }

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

    /// <summary>A suspect return, and where the forecaster stood before it.</summary>
    private sealed record Doubt(Observation Suspect, ForecasterPosition Before);
}
