namespace RegimeMonitor.Analysis.Reports;

/// <summary>A chart's vertical axis. It runs from one round number to another, in round steps.</summary>
internal sealed record ValueAxis(double Low, double High, double Step)
{
    private const int WantedSteps = 5;

    private static readonly int[] RoundMultiples = [1, 2, 5, 10];

    /// <summary>An axis that takes in every finite value of the plots.</summary>
    public static ValueAxis Covering(Plot[] plots)
    {
        var values = plots.SelectMany(plot => plot.Values).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var least = values.Min();
        var greatest = values.Max();

        // Values that are all the same still need an axis of some height.
        var range = greatest > least ? greatest - least : 1;
        var step = RoundStep(atLeast: range / WantedSteps);
        var low = step * Math.Floor(least / step);
        var high = Math.Max(low + step, step * Math.Ceiling(greatest / step));
        return new ValueAxis(low, high, step);
    }

    /// <summary>The values that get a grid line, from the lowest up.</summary>
    public IEnumerable<double> GridValues()
    {
        var steps = (int)Math.Round((High - Low) / Step);
        for (var line = 0; line <= steps; line++)
        {
            // Adding zero turns a negative zero, which would be printed as -0, into a plain one.
            yield return Step * Math.Round(Low / Step + line) + 0.0;
        }
    }

    private static double RoundStep(double atLeast)
    {
        var powerOfTen = Math.Pow(10, Math.Floor(Math.Log10(atLeast)));
        return RoundMultiples.Select(multiple => multiple * powerOfTen).First(step => step >= atLeast);
    }
}
