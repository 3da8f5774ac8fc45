using RegimeMonitor.Models;
using RegimeMonitor.Models.Inference;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>
/// Fits models to a whole dataset. A model's complaint about the data or the options becomes a user's error that names
/// the dataset.
/// </summary>
internal sealed class DatasetFitter(Dataset data)
{
    public ModelFit Fit(FitOptions options) => OrRefuse(() => ParameterSet.Fit(data.Observations, Adapt(options)));

    /// <summary>Climbs from the initial parameters alone or, if there are none, from the usual starts.</summary>
    public ModelFit FitFrom(ParameterSet? initial, FitOptions options)
    {
        if (initial is not null && !CanStartFrom(initial, options))
        {
            throw new InputException(
                $"--initial must hold a {options.Family} model with {Plural.Of(options.Regimes, "regime")}, "
                    + "for the same members and factors."
            );
        }

        var fromInitialOnly = Adapt(options) with { FromPreviousOnly = true };
        return OrRefuse(() => ParameterSet.Fit(data.Observations, fromInitialOnly, initial));
    }

    /// <summary>The fit with its standard errors replaced by the bootstrap's.</summary>
    public ModelFit WithStandardErrors(ModelFit fit, Bootstrap bootstrap) =>
        OrRefuse(() => bootstrap.StandardErrors(fit, data.Observations));

    /// <summary>Fits the models that are nested in the chosen one, and tests them against each other.</summary>
    public Comparison Compare(FitOptions options) => OrRefuse(() => Comparison.Of(data.Observations, Adapt(options)));

    /// <summary>
    /// Checks the options against the dataset and fills in the family's defaults, for fits that are made later. A model
    /// of one series that takes no factors is given the portfolio's return alone.
    /// </summary>
    public FitOptions Complete(FitOptions options)
    {
        var usesColumns = options.IsJoint || ModelFamilies.Named(options.Family).Abilities.TakesFactors;
        var adapted = Adapt(options) with { Basket = usesColumns ? data.Basket : null };
        return OrRefuse(adapted.Complete);
    }

    /// <summary>The fit as parameters that can be used, with the summary of how they were fitted.</summary>
    public FitDocument Document(ModelFit fit, WorkingUnit unit) =>
        FitDocument.Of(fit, data.Observations, data.Bar, unit.Name);

    /// <summary>The document, with the symbol, the state of the last return and a check of the moments too.</summary>
    public FitDocument FullDocument(ModelFit fit, WorkingUnit unit)
    {
        var document = Document(fit, unit);
        return document with
        {
            Symbol = data.Symbol,
            State = data.LastState(document),
            Fit = document.Fit! with { Moments = CheckMoments(fit) },
        };
    }

    private FitOptions Adapt(FitOptions options) => options with { Basket = data.Basket, TimeZone = data.Zone };

    private bool CanStartFrom(ParameterSet initial, FitOptions options) =>
        initial.Model.Family == options.Family
        && initial.Model.RegimeCount == options.Regimes
        && initial.Misfit(data.Basket) is null;

    /// <summary>The sample is taken as the model saw it: only usable rows, without the time-of-day profile.</summary>
    private MomentCheck CheckMoments(ModelFit fit)
    {
        var model = fit.Model;
        var rows = Array.FindAll(fit.Parameters.Adjust(data.Observations), row => model.CanUse(row));
        var ofModel = MomentsDocument.Of(model.Moments());
        var ofSample = MomentsDocument.Of([.. Enumerable.Range(0, model.SeriesCount).Select(SampleMoments)]);
        return new MomentCheck(ofModel, ofSample);

        SeriesMoments SampleMoments(int series) =>
            SeriesMoments.Of(rows.Select(row => model.SeriesCount == 1 ? row.Return : row.Members[series]));
    }

    private T OrRefuse<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ModelException error)
        {
            throw new InputException($"{data.Symbol} cannot be fitted: {error.Message}.");
        }
    }
}
