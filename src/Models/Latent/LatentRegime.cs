namespace RegimeMonitor.Models.Latent;

/// <summary>The parameters that belong to one regime of a <see cref="LatentModel"/>.</summary>
/// <param name="Mean">The mean return.</param>
/// <param name="Scale">The scale of the error. With t errors the standard deviation is larger.</param>
/// <param name="Nu">The degrees of freedom of t errors, or null for normal errors.</param>
/// <param name="Rho">The correlation between the error's normal score and the next shock to the factor.</param>
internal readonly record struct LatentRegime(double Mean, double Scale, double? Nu, double Rho)
{
    /// <summary>The skew of skew-t errors, or null for others. Below 1, the left tail is the longer one.</summary>
    public double? Skew { get; init; }

    /// <summary>1 − ρ², the variance of the factor's next shock once the return is known.</summary>
    public double ShockVariance => (1 - Rho) * (1 + Rho);

    /// <summary>Gives the same regime for returns that are multiplied by <paramref name="factor"/>.</summary>
    public LatentRegime Rescale(double factor) => this with { Mean = factor * Mean, Scale = factor * Scale };
}
