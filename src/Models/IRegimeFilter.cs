namespace RegimeMonitor.Models;

/// <summary>
/// Takes returns one at a time, and describes the latest and the next from the returns so far.
/// The spans are valid until the next update. A filter belongs to one thread at a time.
/// </summary>
public interface IRegimeFilter
{
    /// <summary>The probability of each regime at the latest return.</summary>
    ReadOnlySpan<double> Probabilities { get; }

    /// <summary>The probability of high volatility at the latest return.</summary>
    double HighProbability { get; }

    /// <summary>The expected latent factor at the latest return, if the model has one.</summary>
    double? Latent { get; }

    /// <summary>The value of the latent factor at which high volatility begins, if the model has one.</summary>
    double? Threshold { get; }

    /// <summary>The transition matrix that the latest return implies, row by row: from, then to.</summary>
    ReadOnlySpan<double> Transition { get; }

    /// <summary>The probability of each regime at the next return.</summary>
    ReadOnlySpan<double> NextProbabilities { get; }

    /// <summary>The probability of high volatility at the next return.</summary>
    double NextHighProbability { get; }

    /// <summary>The standard deviation of the next return.</summary>
    double NextVolatility { get; }

    /// <summary>Takes in one return, and gives its log density given those before it.</summary>
    double Update(double value);

    /// <summary>Computes the VaR and CTE of the next return.</summary>
    TailRisk ForecastTailRisk();

    /// <summary>All that the filter carries from one return to the next.</summary>
    double[] Save();

    /// <summary>Continues from what a filter of the same model saved.</summary>
    void Restore(ReadOnlySpan<double> saved);
}
