using RegimeMonitor.Models.Feedback;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.NState;

/// <summary>Where a search keeps each parameter of one <see cref="Period"/>.</summary>
internal sealed class PeriodSlots
{
    public required DateTime From { get; init; }

    public required string[] Changes { get; init; }

    public required Slot[] Scale { get; init; }

    public required Slot[][] Ar { get; init; }

    public required Slot[][] Beta { get; init; }

    public required Slot[] Mean { get; init; }

    /// <summary>The premium and the surprise, in the feedback family only.</summary>
    public required Slot[]? Theta { get; init; }

    public required Slot[][] Delta { get; init; }

    public required Slot[][] Gamma { get; init; }

    public required Slot[] Rho { get; init; }

    public Period Read(Real[] point) =>
        new(
            From,
            Changes,
            Mean.Read(point),
            Ar.Read(point),
            Beta.Read(point),
            Scale.Read(point),
            new Hurdles(Gamma.Read(point), Delta.Read(point), Rho.Read(point)),
            Theta is null ? null : new VolatilityFeedback(Theta[0].Read(point), Theta[1].Read(point))
        );

    public void Write(double[] point, Period period)
    {
        Scale.Write(point, period.Scale.Values());
        Ar.Write(point, period.Ar.Values());
        Beta.Write(point, period.Beta.Values());
        Mean.Write(point, period.Mean.Values());
        Theta?.Write(point, period.Feedback?.Theta ?? []);
        Delta.Write(point, period.Hurdles.Delta.Values());
        Gamma.Write(point, period.Hurdles.Gamma.Values());
        Rho.Write(point, period.Hurdles.Rho.Values());
    }
}
