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
using RegimeMonitor.Models.Realized;

namespace RegimeMonitor.Models;

/// <summary>Reads and fits a model of any family.</summary>
public static class ModelFamilies
{
    private static readonly Dictionary<string, IModelFamily> Families = ByName<IModelFamily>(
        new LatentFamily(),
        new GradedFamily(),
        new BlendFamily(),
        new RealizedFamily(),
        new NStateFamily(),
        new PanelFamily(),
        new FeedbackFamily(),
        new MsvarFamily()
    );

    private static readonly Dictionary<string, IEstimator> Baselines = ByName<IEstimator>(
        new GjrEstimator(hasRangeTerm: false),
        new GjrEstimator(hasRangeTerm: true),
        new EwmaEstimator(),
        new HistoricalEstimator()
    );

    /// <summary>The names of the families, as <see cref="FitOptions.Family"/> takes them.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Families.Keys];

    /// <summary>The names of the baselines, which a backtest can compare the families with.</summary>
    internal static IReadOnlyList<string> BaselineNames { get; } = [.. Baselines.Keys];

    /// <summary>
    /// Reads the model that <see cref="RegimeModel.ToJson"/> wrote. For parameters that may have a profile or a
    /// basket, use <see cref="ParameterSet.Parse"/>.
    /// </summary>
    /// <exception cref="ModelException">A parameter is missing, unknown or out of range.</exception>
    public static RegimeModel Parse(JsonElement parameters) => Parse(ParameterValue.Root(parameters));

    /// <summary>Fits by maximum likelihood from several starts. The same input gives the same fit.</summary>
    /// <param name="observations">
    /// The series, oldest first and in any unit. An observation that the model cannot use is passed over.
    /// </param>
    /// <param name="options">The model to fit.</param>
    /// <param name="previous">
    /// An earlier model in the same unit, which becomes one of the starts. It is ignored unless it has the same
    /// family and as many series and factors.
    /// </param>
    /// <exception cref="ModelException">
    /// The options do not suit the family, or the series is too short or nearly constant.
    /// </exception>
    public static ModelFit Fit(
        IEnumerable<Observation> observations,
        FitOptions? options = null,
        RegimeModel? previous = null
    )
    {
        options = (options ?? new FitOptions()).Complete();
        var estimator = Named(options.Family);
        var sample = new Sample(observations, options, estimator.Abilities);
        var canStartFromPrevious =
            previous?.Family == options.Family
            && previous.SeriesCount == sample.SeriesCount
            && previous.FactorCount == sample.Factors.Mean.Length;

        var fit = estimator.Fit(sample, options, canStartFromPrevious ? previous : null);
        return fit with { Warnings = [.. fit.Warnings, .. sample.Warnings] };
    }

    /// <inheritdoc cref="Fit(IEnumerable{Observation}, FitOptions?, RegimeModel?)"/>
    public static ModelFit Fit(
        IEnumerable<double> observations,
        FitOptions? options = null,
        RegimeModel? previous = null
    ) => Fit(observations.Select(value => (Observation)value), options, previous);

    internal static RegimeModel Parse(ParameterValue parameters)
    {
        var family = FamilyNamed(parameters["model"].Text());
        return family.Parse(parameters);
    }

    /// <summary>Finds a family or a baseline.</summary>
    /// <exception cref="ModelException">There is none of that name.</exception>
    internal static IEstimator Named(string name) => Baselines.GetValueOrDefault(name) ?? FamilyNamed(name);

    private static IModelFamily FamilyNamed(string name) =>
        Families.GetValueOrDefault(name)
        ?? throw new ModelException($"there is no model '{name}'. Choose from: {string.Join(", ", Names)}");

    private static Dictionary<string, T> ByName<T>(params T[] estimators)
        where T : IEstimator => estimators.ToDictionary(estimator => estimator.Abilities.Name);
}
