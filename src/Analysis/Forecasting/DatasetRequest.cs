using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>What the user has said about the data of a model: where it is, and what part each column plays.</summary>
/// <param name="File">The file that holds the returns to be modelled.</param>
/// <param name="Options">How to read that file.</param>
/// <param name="Unit">The unit that the datasets are to have.</param>
internal sealed record DatasetRequest(ISeriesFile File, ReadOptions Options, WorkingUnit Unit)
{
    /// <summary>Where the factors and the risk-free rate are, or null if they are in the main file.</summary>
    public FactorFile? FactorFile { get; init; }

    /// <summary>The factors that the user has named.</summary>
    public IReadOnlyList<string> NamedFactors { get; init; } = [];

    /// <summary>The column whose rate is subtracted from the return of every member.</summary>
    public string? RiskFree { get; init; }

    /// <summary>A portfolio's weights. They are parsed late, so that a fault in a file is reported first.</summary>
    public Lazy<double[]>? Weights { get; init; }

    /// <summary>Whether the model takes all symbols together.</summary>
    public bool IsJoint { get; init; }

    /// <summary>The basket of parameters that were given. It stands in for whatever the user has left unsaid.</summary>
    public Basket? Fitted { get; init; }

    public IReadOnlyList<string> Factors => NamedFactors is [] ? Fitted?.Factors ?? [] : NamedFactors;

    /// <summary>The columns that are needed beside the members: the factors, and then the risk-free rate.</summary>
    public IReadOnlyList<string> SideColumns => RiskFree is null ? Factors : [.. Factors, RiskFree];

    /// <summary>Whether the file's symbols make one dataset together, and not one each.</summary>
    public bool IsPortfolio => IsJoint || Weights is not null || Fitted?.Members.Count > 1;

    /// <summary>Whether a dataset may draw on more than one column.</summary>
    public bool CombinesColumns => IsPortfolio || FactorFile is not null || SideColumns is not [];
}
