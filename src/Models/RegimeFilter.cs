namespace RegimeMonitor.Models;

/// <summary>
/// Takes returns one at a time, and describes the latest and the next from the returns so far.
/// The spans are valid until the next update. A filter belongs to one thread at a time.
/// </summary>
public abstract class RegimeFilter
{
    private protected RegimeFilter() { }

    /// <summary>Whether it has seen the model's lags. Until then it has no forecast, and an update gives 0.</summary>
    public virtual bool IsReady => true;

    /// <summary>The probability of each regime at the latest return.</summary>
    public abstract ReadOnlySpan<double> Probabilities { get; }

    /// <summary>The probability of high volatility at the latest return.</summary>
    public double HighProbability => Probabilities[HighRegime];

    /// <summary>The expected latent factor at the latest return, if the model has one.</summary>
    public virtual double? Latent => null;

    /// <summary>The value of the latent factor at which high volatility begins, if the model has one.</summary>
    public virtual double? Threshold => null;

    /// <summary>The transition matrix that the latest return implies, row by row: from, then to.</summary>
    public abstract ReadOnlySpan<double> Transition { get; }

    /// <summary>The probability of each regime at the next return.</summary>
    public abstract ReadOnlySpan<double> NextProbabilities { get; }

    /// <summary>The probability of high volatility at the next return.</summary>
    public double NextHighProbability => NextProbabilities[HighRegime];

    /// <summary>The standard deviation of the next return.</summary>
    public abstract double NextVolatility { get; }

    /// <summary>The part of the next return that pays for expected volatility, if the model has one.</summary>
    public virtual double? RiskPremium => null;

    private protected virtual int HighRegime => 1;

    /// <summary>For a filter that keeps its forecast. An update or a restore clears it.</summary>
    private protected bool IsForecastCurrent { get; set; }

    /// <summary>Takes in one return, and gives its log density given those before it.</summary>
    public double Update(in Observation observation)
    {
        if (!double.IsFinite(observation.Return))
        {
            throw new ArgumentOutOfRangeException(nameof(observation), observation.Return, "A return must be finite.");
        }

        IsForecastCurrent = false;
        return Step(observation);
    }

    /// <summary>Computes the VaR and CTE of the next return.</summary>
    /// <param name="level">The tail probability.</param>
    /// <param name="tail">The side on which it lies.</param>
    public TailRisk ForecastTailRisk(double level = TailRisk.DefaultLevel, Tail tail = Tail.Lower) =>
        RiskAt(TailRisk.Checked(level), tail);

    /// <summary>Forecasts the next few returns together, from simulated paths. The same state always gives the same figures.</summary>
    /// <param name="steps">How many returns, from 2 to <see cref="HorizonForecast.MaxSteps"/>.</param>
    public HorizonForecast ForecastHorizon(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(steps, HorizonForecast.MaxSteps);
        return ForecastSum(Arrays.Of(steps, _ => 1.0));
    }

    /// <summary>All that the filter carries from one return to the next.</summary>
    public abstract double[] Save();

    /// <summary>Continues from what a filter of the same model saved, in the same release.</summary>
    public void Restore(ReadOnlySpan<double> saved)
    {
        var reader = new SavedNumbers(saved);
        Load(ref reader);
        ArgumentOutOfRangeException.ThrowIfNotEqual(reader.Remaining, 0, nameof(saved));
        IsForecastCurrent = false;
    }

    /// <summary>One step of the smoother, just after an update.</summary>
    /// <param name="carried">
    /// In: the distribution in hindsight of the hidden state that the update passed on, or none at the series' end.
    /// Out: that of the state which it received.
    /// </param>
    internal abstract Hindsight LookBack(ref double[]? carried);

    /// <summary>Of the next returns, each multiplied by its size.</summary>
    internal abstract HorizonForecast ForecastSum(double[] sizes);

    private protected abstract double Step(in Observation observation);

    private protected abstract TailRisk RiskAt(double level, Tail tail);

    private protected abstract void Load(ref SavedNumbers saved);
}
