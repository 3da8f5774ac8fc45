using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>Runs fixed parameters over a whole dataset.</summary>
internal sealed class DatasetFilter(Dataset data, FitDocument parameters)
{
    /// <summary>These are enough to tell how far apart the returns are, so a long file is not read twice.</summary>
    private const int RowsToInferBar = 10_000;

    public FitDocument Parameters => parameters;

    /// <summary>Refuses parameters that cannot be used here, and warns of those that seem not to suit.</summary>
    /// <param name="source">Where the parameters came from.</param>
    /// <param name="warn">Is given each warning as a sentence.</param>
    public void CheckParameters(string source, Action<string> warn)
    {
        if (parameters.Misfit(data.Bar, data.Basket) is { } misfit)
        {
            var isOtherBasket = misfit.Reason == RejectionReasons.WrongBasket;
            var advice = isOtherBasket ? " Choose the columns with --column, --factors and --factor." : "";
            throw new InputException($"{source}: {misfit.Detail}.{advice}");
        }

        if (parameters.Bar is { } fitted && ApparentBar() is { } found && found.Length != fitted.Length)
        {
            warn($"{data.Symbol}: the parameters were fitted on {fitted} returns, and these seem to be {found} apart.");
        }

        if (data.Basket is { Factors: not [] } && parameters.Parameters.Model.FactorCount == 0)
        {
            warn($"{data.Symbol}: the parameters have no factors, so those of the file are not used.");
        }
    }

    /// <summary>The states that the stream would publish.</summary>
    /// <param name="rules">What to forecast.</param>
    /// <param name="smooth">Whether to add each regime's probability in hindsight, given the whole dataset.</param>
    public IEnumerable<RegimeState> States(FilterRules rules, bool smooth)
    {
        var states = data.States(parameters, rules);
        if (!smooth)
        {
            return states;
        }

        var hindsight = parameters.Parameters.Smooth(data.Observations);
        return states.Zip(hindsight, WithHindsight);
    }

    private Bar? ApparentBar() => Bar.Infer([.. data.Rows.Take(RowsToInferBar).Select(row => row.Observation)]);

    private RegimeState WithHindsight(RegimeState state, Hindsight? hindsight)
    {
        if (hindsight is null)
        {
            return state;
        }

        var through = data.Observations[^1].Time;
        return state with { Smoothed = hindsight.Probabilities, SmoothedThrough = through };
    }
}
