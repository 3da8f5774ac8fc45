namespace RegimeMonitor.Models.Fitting;

/// <summary>The slots for the degrees of freedom and the skew, in a model with one error distribution.</summary>
internal sealed class TailSlots(SearchSpace space, FitOptions options)
{
    // A search that starts from a model with simpler errors gives it a t that is nearly normal, and has no skew.
    public const double NearlyNormalDegrees = 30;
    public const double NoSkew = 1;

    private readonly Slot? nu = options.Errors == Errors.Normal ? null : space.DegreesOfFreedom();
    private readonly Slot? skew = options.Errors == Errors.SkewT ? space.Skew() : null;

    /// <summary>Each value is null if the errors have no such parameter.</summary>
    public (Real? Nu, Real? Skew) Read(Real[] point) => (nu?.Read(point), skew?.Read(point));

    /// <summary>Moves a point to a model's degrees of freedom and skew. Either is null if the model lacks it.</summary>
    public void Write(double[] point, double? degrees, double? asymmetry)
    {
        nu?.Write(point, degrees ?? NearlyNormalDegrees);
        skew?.Write(point, asymmetry ?? NoSkew);
    }
}
