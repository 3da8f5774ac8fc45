namespace RegimeMonitor.Models;

/// <summary>Which model to fit, and how. An option that is left null takes the family's default.</summary>
public sealed record FitOptions
{
    /// <summary>The fewest returns that can be fitted.</summary>
    internal const int MinReturns = 30;

    /// <summary>The default of <see cref="HighShare"/>.</summary>
    internal const double UsualHighShare = 0.25;

    /// <summary>The family that suits a basket best.</summary>
    internal const string BasketFamily = Panel.PanelFamily.Name;

    /// <summary>The model's family, which is one of <see cref="ModelFamilies.Names"/>.</summary>
    public string Family { get; init; } = "latent";

    /// <summary>The distribution of the errors.</summary>
    public Errors? Errors { get; init; }

    /// <summary>Whether a return moves the regime, and whether it does so differently in each regime.</summary>
    public Endogeneity? Endogeneity { get; init; }

    /// <summary>Where the mean return comes from.</summary>
    public Mean? Mean { get; init; }

    /// <summary>The number of regimes.</summary>
    public int Regimes { get; init; } = 2;

    /// <summary>The number of autoregressive lags.</summary>
    public int Lags { get; init; }

    /// <summary>Holds the latent factor's persistence α at 1, which makes the factor a random walk.</summary>
    public bool UnitRoot { get; init; }

    /// <summary>
    /// For <c>graded</c>, <c>blend</c> and <c>realized</c>: the share of the latent factor's stationary distribution
    /// that counts as high volatility, from 0.001 to 0.999.
    /// </summary>
    public double HighShare { get; init; } = UsualHighShare;

    /// <summary>
    /// Fits the parts of <c>blend</c> or <c>realized</c> with no prior on the skew, and no extra weight on
    /// recent returns.
    /// </summary>
    public bool Plain { get; init; }

    /// <summary>Restrictions on the parameters, and the dates from which some of them take new values.</summary>
    public ModelSpec Spec { get; init; } = ModelSpec.None;

    /// <summary>Names the observations' members and factors, if they have any.</summary>
    public Basket? Basket { get; init; }

    /// <summary>Whether <see cref="ParameterSet.Fit"/> gives intraday returns a time-of-day profile.</summary>
    public bool Profile { get; init; } = true;

    /// <summary>The exchange's time zone, whose clock the time-of-day profile follows. By default it is UTC.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>Whether a fit lists its estimates with standard errors and warnings, which takes time.</summary>
    public bool Diagnose { get; init; } = true;

    /// <summary>
    /// Whether a fit that is given a previous model searches from that model alone. This is faster, and finds the
    /// nearest maximum, which may not be the highest.
    /// </summary>
    public bool FromPreviousOnly { get; init; }

    /// <summary>Whether the family describes several series together.</summary>
    /// <exception cref="ModelException">There is no such family.</exception>
    internal bool IsJoint => ModelFamilies.Named(Family).Abilities.Series.Max > 1;

    /// <summary>The same options with the family's defaults filled in.</summary>
    /// <exception cref="ModelException">The family does not offer what the options ask for.</exception>
    internal FitOptions Complete() => ModelFamilies.Named(Family).Abilities.Complete(this);
}

/// <summary>The distribution of the errors. Each is a special case of the next.</summary>
public enum Errors
{
    /// <summary>Standard normal.</summary>
    Normal,

    /// <summary>Student's t, with degrees of freedom for each regime.</summary>
    T,

    /// <summary>A t whose two sides have different scales.</summary>
    SkewT,
}

/// <summary>
/// The correlation ρ between a return's error and the next shock to the latent factor. Each choice is a special case
/// of the next.
/// </summary>
public enum Endogeneity
{
    /// <summary>ρ is zero, which is Hamilton's Markov switching.</summary>
    None,

    /// <summary>There is one ρ, whatever the regime.</summary>
    Constant,

    /// <summary>There is one ρ for each regime.</summary>
    ByRegime,
}

/// <summary>Where the mean return comes from.</summary>
public enum Mean
{
    /// <summary>All regimes have one mean: the sample mean, or an estimate where there are lags or factors.</summary>
    Sample,

    /// <summary>The mean is held at zero.</summary>
    Zero,

    /// <summary>A mean is estimated for each regime.</summary>
    ByRegime,
}
