using System.Text.Json;
using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Blend;
using RegimeMonitor.Models.Feedback;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Graded;
using RegimeMonitor.Models.Latent;
using RegimeMonitor.Models.Msvar;
using RegimeMonitor.Models.NState;
using RegimeMonitor.Models.Panel;

namespace RegimeMonitor.Models;

/// <summary>Reads and fits a model of any family.</summary>
public static class ModelFamilies
{
    private static readonly Dictionary<string, IModelFamily> All = (
        (IModelFamily[])
            [
                new LatentFamily(),
                new GradedFamily(),
                new BlendFamily(),
                new NStateFamily(),
                new PanelFamily(),
                new FeedbackFamily(),
                new MsvarFamily(),
            ]
    ).ToDictionary(family => family.Abilities.Name);

    private static readonly Dictionary<string, IEstimator> Baselines = (
        (IEstimator[])[new GjrEstimator(), new EwmaEstimator(), new HistoricalEstimator()]
    ).ToDictionary(baseline => baseline.Abilities.Name);

    /// <summary>The names of the families.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. All.Keys];

    /// <summary>The names of what a backtest can compare them with.</summary>
    internal static IReadOnlyList<string> BaselineNames { get; } = [.. Baselines.Keys];

    /// <summary>Reads a <c>parameters</c> object.</summary>
    /// <exception cref="ModelException">A parameter is missing, unknown or out of range.</exception>
    public static RegimeModel Parse(JsonElement parameters) => Parse(ParameterValue.Root(parameters));

    /// <summary>Fits by maximum likelihood from several starts. The same input gives the same fit.</summary>
    /// <param name="observations">Oldest first, in any unit. Those that the model cannot use are passed over.</param>
    /// <param name="options">The model to fit.</param>
    /// <param name="previous">An earlier fit in the same unit, which becomes one of the starts.</param>
    /// <exception cref="ModelException">The options do not suit the family, or the series is too short or nearly constant.</exception>
    public static ModelFit Fit(
        IEnumerable<Observation> observations,
        FitOptions? options = null,
        RegimeModel? previous = null
    )
    {
        options = (options ?? new FitOptions()).Complete();
        var family = Named(options.Family);
        var sample = new Sample(observations, options, family.Abilities);
        var isAlike =
            previous?.Family == options.Family
            && previous.SeriesCount == sample.SeriesCount
            && previous.FactorCount == sample.Factors.Mean.Length;
        var fit = family.Fit(sample, options, isAlike ? previous : null);
        return fit with { Warnings = [.. fit.Warnings, .. sample.Warnings] };
    }

    /// <inheritdoc cref="Fit(IEnumerable{Observation}, FitOptions?, RegimeModel?)"/>
    public static ModelFit Fit(
        IEnumerable<double> observations,
        FitOptions? options = null,
        RegimeModel? previous = null
    ) => Fit(observations.Select(value => (Observation)value), options, previous);

    internal static RegimeModel Parse(ParameterValue parameters) =>
        Family(parameters["model"].Text()).Parse(parameters);

    internal static IEstimator Named(string name) => Baselines.GetValueOrDefault(name) ?? Family(name);

    private static IModelFamily Family(string name) =>
        All.GetValueOrDefault(name)
        ?? throw new ModelException($"there is no model '{name}'. Choose from: {string.Join(", ", Names)}");
}
