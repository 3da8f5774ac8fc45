namespace RegimeMonitor.Models;

/// <summary>Which model to fit.</summary>
public sealed record FitOptions
{
    /// <summary>The fewest returns that can be fitted.</summary>
    public const int MinReturns = 30;

    /// <summary>One of <see cref="ModelFamilies.Names"/>.</summary>
    public string Family { get; init; } = "latent";

    /// <summary>The distribution of the errors.</summary>
    public Errors Errors { get; init; } = Errors.T;

    /// <summary>How a return bears on the next regime.</summary>
    public Endogeneity Endogeneity { get; init; } = Endogeneity.Constant;

    /// <summary>Where the mean return comes from.</summary>
    public Mean Mean { get; init; } = Mean.Sample;

    /// <summary>Whether <see cref="ParameterSet.Fit"/> gives intraday returns a time-of-day profile.</summary>
    public bool Profile { get; init; } = true;

    /// <summary>The exchange's, for that profile.</summary>
    public TimeZoneInfo? TimeZone { get; init; }
}

/// <summary>The distribution of the errors.</summary>
public enum Errors
{
    /// <summary>Standard normal.</summary>
    Normal,

    /// <summary>Student's t, with degrees of freedom for each regime.</summary>
    T,
}

/// <summary>The correlation ρ between a return's error and the next shock to the latent factor.</summary>
public enum Endogeneity
{
    /// <summary>ρ is zero, which is Hamilton's Markov switching.</summary>
    None,

    /// <summary>One ρ for both regimes.</summary>
    Constant,

    /// <summary>One ρ for each regime.</summary>
    ByRegime,
}

/// <summary>Where the mean return comes from.</summary>
public enum Mean
{
    /// <summary>The sample mean, in every regime.</summary>
    Sample,

    /// <summary>Zero.</summary>
    Zero,

    /// <summary>Estimated for each regime.</summary>
    ByRegime,
}
