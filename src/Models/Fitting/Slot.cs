namespace RegimeMonitor.Models.Fitting;

/// <summary>Where one parameter lives in the points of a <see cref="SearchSpace"/>.</summary>
/// <param name="Read">Gives the parameter's value at a point.</param>
/// <param name="Write">
/// Moves a point so that the parameter has the given value, or the nearest that its bounds allow. A slot that builds on
/// others must be written after them.
/// </param>
internal sealed record Slot(Func<Real[], Real> Read, Action<double[], double> Write)
{
    /// <summary>A parameter that the search does not move. Writing to it does nothing.</summary>
    public static Slot Fixed(double value) => new(Read: _ => value, Write: (_, _) => { });

    public double ValueAt(double[] point) => Read(point.Constants()).Value;
}
