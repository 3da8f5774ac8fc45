using MathNet.Numerics.Random;

namespace RegimeMonitor.Models.Chains;

/// <summary>Where a search for several regimes starts: each one's mean and scale in units of the returns' spread, and how long they last.</summary>
internal sealed record RegimeStart(double[] Shift, double[] Scale, double Stay)
{
    /// <summary>A short sample has many local maxima, and can afford many starts.</summary>
    public static int Affordable(double work) => (int)Math.Clamp(150_000 / work, 4, 40);

    /// <summary>A few regular ones, and then ones that are drawn, always alike.</summary>
    public static IEnumerable<RegimeStart> Of(int regimes, bool meansSwitch, bool scalesAreSorted)
    {
        double[] Ladder(double from, double to) =>
            Arrays.Of(regimes, regime => from + (to - from) * regime / Math.Max(1, regimes - 1));
        var (none, calmToWild, similar) = (
            new double[regimes],
            Ladder(-0.4, 0.8).Map(Math.Exp),
            Ladder(-0.6, -0.2).Map(Math.Exp)
        );
        yield return new(none, calmToWild, 0.97);
        if (regimes == 1)
        {
            yield break;
        }

        yield return meansSwitch ? new(Ladder(-1, 1), similar, 0.85) : new(none, calmToWild, 0.995);
        yield return meansSwitch ? new(Ladder(1, -1), similar, 0.85) : new(none, calmToWild, 0.8);
        for (var random = new Xoshiro256StarStar(1, threadSafe: false); ; )
        {
            var scale = Arrays.Of(regimes, _ => Math.Exp(1.4 * random.NextDouble() - 0.8));
            yield return new(
                Arrays.Of(regimes, _ => meansSwitch ? 3 * random.NextDouble() - 1.5 : 0),
                scalesAreSorted ? [.. scale.Order()] : scale,
                0.7 + 0.29 * random.NextDouble()
            );
        }
    }

    /// <summary>From one regime. The chance of leaving is shared evenly.</summary>
    public double[] Row(int from, Func<int, bool> isAllowed)
    {
        var row = Arrays.Of(Scale.Length, to => !isAllowed(to) ? 0
            : to == from ? Stay
            : (1 - Stay) / Enumerable.Range(0, Scale.Length).Count(other => other != from && isAllowed(other)));
        row.Normalise();
        return row;
    }
}
