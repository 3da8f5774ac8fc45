using System.Text.Json.Nodes;

namespace RegimeMonitor.Models;

/// <summary>A model with all its parameters set. It is immutable and was validated when it was made.</summary>
public interface IRegimeModel
{
    /// <summary>The name of the model's family, such as <c>latent</c>.</summary>
    string Family { get; }

    /// <summary>Whether the regimes differ enough for their probabilities to mean something.</summary>
    bool HasDistinctRegimes { get; }

    /// <summary>Starts a filter from the stationary distribution.</summary>
    /// <param name="level">The tail probability of its VaR and CTE.</param>
    IRegimeFilter CreateFilter(double level = TailRisk.DefaultLevel);

    /// <summary>The same model for returns that are multiplied by <paramref name="factor"/>.</summary>
    IRegimeModel Rescale(double factor);

    /// <summary>An endless series drawn from the model. A seed always gives the same series.</summary>
    IEnumerable<SimulatedReturn> Simulate(int seed);

    /// <summary>The parameters, in the form that <see cref="ModelFamilies.Parse"/> reads.</summary>
    JsonObject ToJson();
}
