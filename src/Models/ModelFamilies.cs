using System.Text.Json;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Models;

/// <summary>Reads, fits and scores a model of any family.</summary>
public static class ModelFamilies
{
    private static readonly IModelFamily[] All = [new LatentFamily()];

    /// <summary>The names of the families.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. All.Select(family => family.Name)];

    /// <summary>Reads a <c>parameters</c> object.</summary>
    /// <exception cref="ModelException">A parameter is missing, unknown or out of range.</exception>
    public static IRegimeModel Parse(JsonElement parameters) =>
        Named(new ParameterReader(parameters).Text("model")).Parse(parameters);

    /// <summary>Fits by maximum likelihood from several starts. The same input gives the same fit.</summary>
    /// <param name="returns">The returns, oldest first, in any unit.</param>
    /// <param name="options">The model to fit.</param>
    /// <param name="previous">An earlier fit in the same unit, which becomes one of the starts.</param>
    /// <exception cref="ModelException">The series is too short, or nearly constant.</exception>
    public static ModelFit Fit(ReadOnlySpan<double> returns, FitOptions? options = null, IRegimeModel? previous = null)
    {
        options ??= new FitOptions();
        return Named(options.Family).Fit(returns, options, previous);
    }

    /// <summary>The sum of the log densities that the model's filter gives to <paramref name="returns"/>.</summary>
    public static double LogLikelihood(this IRegimeModel model, ReadOnlySpan<double> returns)
    {
        var filter = model.CreateFilter();
        var sum = 0.0;
        foreach (var value in returns)
        {
            sum += filter.Update(value);
        }

        return sum;
    }

    private static IModelFamily Named(string name) =>
        Array.Find(All, family => family.Name == name)
        ?? throw new ModelException($"there is no model '{name}'. Choose from: {string.Join(", ", Names)}");
}
