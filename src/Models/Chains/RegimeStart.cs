using MathNet.Numerics.Random;

namespace RegimeMonitor.Models.Chains;

/// <summary>A rough guess at several regimes, from which a search starts.</summary>
/// <param name="Shift">Each regime's mean less that of all returns, in units of the returns' spread.</param>
/// <param name="Scale">Each regime's scale, in the same units.</param>
/// <param name="Stay">The chance that a regime lasts for another return.</param>
internal sealed record RegimeStart(double[] Shift, double[] Scale, double Stay)
{
    private const double WorkOfAllStarts = 150_000;
    private const int FewestStarts = 4;
    private const int MostStarts = 40;

    // The seed is fixed so that the same data always gives the same fit.
    private const int Seed = 1;

    public int Regimes => Scale.Length;

    /// <summary>How many starts to try. A short sample has many local maxima, and can afford many starts.</summary>
    /// <param name="work">Roughly how many terms one evaluation of the likelihood has.</param>
    public static int Affordable(double work) => (int)Math.Clamp(WorkOfAllStarts / work, FewestStarts, MostStarts);

    /// <summary>Three regular starts, and then random ones without end. One regime has only one start.</summary>
    public static IEnumerable<RegimeStart> Of(int regimes, bool meansSwitch, bool scalesAreSorted)
    {
        var noShift = new double[regimes];
        var calmToWild = EvenSteps(-0.4, 0.8, regimes).Map(Math.Exp);
        yield return new RegimeStart(noShift, calmToWild, Stay: 0.97);
        if (regimes == 1)
        {
            yield break;
        }

        if (meansSwitch)
        {
            var similarScales = EvenSteps(-0.6, -0.2, regimes).Map(Math.Exp);
            yield return new RegimeStart(EvenSteps(-1, 1, regimes), similarScales, Stay: 0.85);
            yield return new RegimeStart(EvenSteps(1, -1, regimes), similarScales, Stay: 0.85);
        }
        else
        {
            yield return new RegimeStart(noShift, calmToWild, Stay: 0.995);
            yield return new RegimeStart(noShift, calmToWild, Stay: 0.8);
        }

        var random = new Xoshiro256StarStar(Seed, threadSafe: false);
        while (true)
        {
            yield return Draw(random, regimes, meansSwitch, scalesAreSorted);
        }
    }

    /// <summary>The chance of each regime after one. The chance of leaving is shared evenly.</summary>
    /// <param name="from">The regime before.</param>
    /// <param name="isAllowed">Whether a regime may follow it.</param>
    public double[] TransitionRow(int from, Func<int, bool> isAllowed)
    {
        var allowed = Enumerable.Range(0, Regimes).Where(isAllowed).ToList();
        var waysOut = allowed.Count(to => to != from);
        var row = new double[Regimes];
        foreach (var to in allowed)
        {
            row[to] = to == from ? Stay : (1 - Stay) / waysOut;
        }

        row.Normalise();
        return row;
    }

    private static double[] EvenSteps(double first, double last, int count) =>
        Arrays.Of(count, i => first + (last - first) * i / Math.Max(1, count - 1));

    private static RegimeStart Draw(Random random, int regimes, bool meansSwitch, bool scalesAreSorted)
    {
        double Uniform(double least, double width) => least + width * random.NextDouble();

        var scale = Arrays.Of(regimes, _ => Math.Exp(Uniform(least: -0.8, width: 1.4)));
        if (scalesAreSorted)
        {
            Array.Sort(scale);
        }

        var shift = meansSwitch ? Arrays.Of(regimes, _ => Uniform(least: -1.5, width: 3)) : new double[regimes];
        var stay = Uniform(least: 0.7, width: 0.29);
        return new RegimeStart(shift, scale, stay);
    }
}
