namespace RegimeMonitor.Models;

/// <summary>
/// Takes returns one at a time. From the returns so far, it describes the regime of the latest return and forecasts
/// the next. Get one from <see cref="RegimeModel.CreateFilter"/>.
/// </summary>
/// <remarks>A span that it gives is valid until the next update. A filter belongs to one thread at a time.</remarks>
public abstract class RegimeFilter
{
    private protected RegimeFilter() { }

    /// <summary>
    /// Whether the filter has taken in as many returns as the model has lags. Until then it has no forecast, and
    /// <see cref="Update"/> gives 0.
    /// </summary>
    public virtual bool IsReady => true;

    /// <summary>The probability of each regime at the latest return.</summary>
    public abstract ReadOnlySpan<double> Probabilities { get; }

    /// <summary>The probability of high volatility at the latest return.</summary>
    public double HighProbability => Probabilities[HighRegime];

    /// <summary>The expected latent factor at the latest return, if the model has one.</summary>
    public virtual double? Latent => null;

    /// <summary>The value of the latent factor at which high volatility begins, if the model has one.</summary>
    public virtual double? Threshold => null;

    /// <summary>
    /// The transition matrix that the latest return implies, row by row. With n regimes, the probability of moving
    /// from regime j to regime i is at index j·n + i.
    /// </summary>
    public abstract ReadOnlySpan<double> Transition { get; }

    /// <summary>The probability of each regime at the next return.</summary>
    public abstract ReadOnlySpan<double> NextProbabilities { get; }

    /// <summary>The probability of high volatility at the next return.</summary>
    public double NextHighProbability => NextProbabilities[HighRegime];

    /// <summary>The standard deviation of the next return.</summary>
    public abstract double NextVolatility { get; }

    /// <summary>The part of the next return that pays for expected volatility, if the model has one.</summary>
    public virtual double? RiskPremium => null;

    /// <summary>The regime that counts as high volatility.</summary>
    private protected virtual int HighRegime => 1;

    /// <summary>A filter that caches its forecast sets this. Every update and every restore clears it.</summary>
    private protected bool IsForecastCurrent { get; set; }

    /// <summary>Takes in one return, and gives its log density given the returns before it.</summary>
    /// <param name="observation">An observation that passes <see cref="RegimeModel.CanUse"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The return is not finite.</exception>
    public double Update(in Observation observation)
    {
        if (!double.IsFinite(observation.Return))
        {
            throw new ArgumentOutOfRangeException(nameof(observation), observation.Return, "A return must be finite.");
        }

        IsForecastCurrent = false;
        return Step(observation);
    }

    /// <summary>Computes the value at risk and the conditional tail expectation of the next return.</summary>
    /// <param name="level">
    /// The tail's probability, from <see cref="TailRisk.MinLevel"/> to <see cref="TailRisk.MaxLevel"/>.
    /// </param>
    /// <param name="tail">Which tail to measure.</param>
    /// <exception cref="ArgumentOutOfRangeException">The level is out of range.</exception>
    public TailRisk ForecastTailRisk(double level = TailRisk.DefaultLevel, Tail tail = Tail.Lower) =>
        RiskAt(TailRisk.CheckedLevel(level), tail);

    /// <summary>
    /// Forecasts the next few returns together, from simulated paths. The same state always gives the same figures.
    /// </summary>
    /// <param name="steps">How many returns, from 2 to <see cref="HorizonForecast.MaxSteps"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The number of steps is out of range.</exception>
    public HorizonForecast ForecastHorizon(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(steps, HorizonForecast.MaxSteps);
        return ForecastSum(Arrays.Of(steps, _ => 1.0));
    }

    /// <summary>Copies all that the filter carries between returns, for <see cref="Restore"/>.</summary>
    public abstract double[] Save();

    /// <summary>Continues from a saved state.</summary>
    /// <param name="saved">What <see cref="Save"/> gave for the same model, in the same release of the library.</param>
    public void Restore(ReadOnlySpan<double> saved)
    {
        var reader = new SavedNumbers(saved);
        Load(ref reader);
        ArgumentOutOfRangeException.ThrowIfNotEqual(reader.Remaining, 0, nameof(saved));
        IsForecastCurrent = false;
    }

    /// <summary>Takes one step back for the <see cref="Smoother"/>, which calls it just after an update.</summary>
    /// <param name="carried">
    /// On entry, the smoothed distribution of the hidden state after the update, or null at the end of the series.
    /// On exit, the smoothed distribution of the hidden state before the update.
    /// </param>
    internal abstract Hindsight LookBack(ref double[]? carried);

    /// <summary>Forecasts the sum of the next returns, each multiplied by its entry in the sizes.</summary>
    internal abstract HorizonForecast ForecastSum(double[] sizes);

    /// <summary>Does the work of <see cref="Update"/>, for a return that is known to be finite.</summary>
    private protected abstract double Step(in Observation observation);

    /// <summary>Does the work of <see cref="ForecastTailRisk"/>, for a level that is known to be in range.</summary>
    private protected abstract TailRisk RiskAt(double level, Tail tail);

    /// <summary>Reads the numbers that <see cref="Save"/> wrote, in the same order.</summary>
    private protected abstract void Load(ref SavedNumbers saved);
}
