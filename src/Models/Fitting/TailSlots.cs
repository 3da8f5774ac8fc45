namespace RegimeMonitor.Models.Fitting;

/// <summary>Where a search keeps the degrees of freedom and the skew of a model that has one error distribution.</summary>
internal sealed class TailSlots(SearchSpace space, FitOptions options)
{
    private readonly Slot? nu = options.Errors == Errors.Normal ? null : space.DegreesOfFreedom();
    private readonly Slot? skew = options.Errors == Errors.SkewT ? space.Skew() : null;

    public (Real? Nu, Real? Skew) Read(Real[] point) => (nu?.Read(point), skew?.Read(point));

    public void Write(double[] point, double? degrees, double? asymmetry)
    {
        nu?.Write(point, degrees ?? 30);
        skew?.Write(point, asymmetry ?? 1);
    }
}
