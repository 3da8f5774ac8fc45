using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Models;

namespace RegimeMonitor.Benchmarks;

/// <summary>How often and how soon each model enters high volatility on the S&amp;P 500, with refits.</summary>
internal static class Entries
{
    private const int Window = 2500;
    private const int RefitEvery = 250;
    private const double DaysInYear = 365.25;

    private static readonly DateTime Start = new(2000, 1, 1);
    private static readonly string[] Families = ["latent", "graded", "blend", "realized"];

    // Each fall is counted from the highest close before it.
    private static readonly DateTime[] Peaks =
    [
        new(2008, 5, 19),
        new(2008, 8, 11),
        new(2018, 1, 26),
        new(2018, 9, 20),
        new(2020, 2, 19),
    ];

    public static void Run()
    {
        var returns = IndexHistory.Read();
        var first = Array.FindIndex(returns, observation => observation.Time >= Start);
        var years = (returns[^1].Time - Start).TotalDays / DaysInYear;
        foreach (var family in Families)
        {
            var spells = Spell.AllIn([.. StatesOf(family, returns, first)]);
            Console.WriteLine($"{family}: {spells.Count / years:F1} entries a year from {Start:yyyy}");
            foreach (var peak in Peaks)
            {
                Console.WriteLine($"  the fall from {peak:yyyy-MM-dd}: {Describe(spells, peak, returns)}");
            }
        }
    }

    private static IEnumerable<RegimeState> StatesOf(string family, Observation[] returns, int first)
    {
        var options = new FitOptions { Family = family, Diagnose = false };
        FitDocument? inForce = null;
        for (var start = first; start < returns.Length; start += RefitEvery)
        {
            var request = new FitRequest(
                returns[(start - Window)..start],
                Bar: null,
                Last: default,
                options,
                inForce?.Parameters
            );
            inForce = Refit.Run(request).Fit ?? inForce;

            var forecaster = new Forecaster(inForce!, new FilterRules());
            forecaster.RunOver(returns.AsSpan((start - Forecaster.Memory)..start));
            foreach (var observation in returns.Skip(start).Take(RefitEvery))
            {
                var finished = new Finished(observation, History: false);
                yield return forecaster.Complete(
                    Forecaster.Begin("SPX", id: default, finished, bar: null, basket: null)
                );
            }
        }
    }

    private static string Describe(List<Spell> spells, DateTime peak, Observation[] returns)
    {
        var spell = spells.First(spell => spell.Last.Time > peak);
        var days = returns.Count(observation => observation.Time > peak && observation.Time <= spell.First.Time);
        return days == 0
            ? $"already high since {spell.First.Time:yyyy-MM-dd}"
            : $"entry on {spell.First.Time:yyyy-MM-dd}, {Plural.Of(days, "trading day")} later";
    }
}
