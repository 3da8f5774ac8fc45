using MathNet.Numerics.Statistics;
using RegimeMonitor.Models;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>What the ranges cost: realized beside blend, on the same windows of the S&amp;P 500.</summary>
internal static class RangeCost
{
    private const int Window = 2500;
    private const int Shift = 250;

    // One refit can be lucky in its number of iterations, so so many in a row are timed together.
    private const int Refits = 8;

    // The two take turns, so that a drift of the machine meets both.
    private const int Turns = 3;

    public static void Run()
    {
        var returns = IndexHistory.Read()[^(Window + Refits * Shift)..];
        Compare(
            "A full realized step",
            Steps("realized", returns),
            Steps("blend", returns),
            each: returns.Length,
            limit: 1.3
        );
        Compare(
            "A warm realized refit",
            WarmRefits("realized", returns),
            WarmRefits("blend", returns),
            each: Refits,
            limit: 1.5
        );
    }

    private static Action Steps(string family, Observation[] returns)
    {
        var filter = ModelFamilies.Fit(returns, new FitOptions { Family = family }).Model.CreateFilter();
        return () => Assert.True(double.IsFinite(ModelSpeed.SumOfEveryFigure(filter, returns)));
    }

    private static Action WarmRefits(string family, Observation[] returns)
    {
        var options = new FitOptions { Family = family, FromPreviousOnly = true };
        Observation[] WindowOf(int refit) => returns[(refit * Shift)..(refit * Shift + Window)];
        FitRequest RequestFor(int refit)
        {
            var inForce = ParameterSet.Fit(WindowOf(refit - 1), options).Parameters;
            return new FitRequest(WindowOf(refit), Bar: null, Last: default, options, inForce);
        }

        var requests = Enumerable.Range(1, Refits).Select(RequestFor).ToList();
        return () => requests.ForEach(request => Assert.NotNull(Refit.Run(request).Fit));
    }

    private static void Compare(string work, Action realized, Action blend, int each, double limit)
    {
        var turns = Enumerable
            .Range(0, Turns)
            .Select(_ => (Realized: Timing.MedianSeconds(realized), Blend: Timing.MedianSeconds(blend)))
            .ToList();
        var ratio = turns.Select(turn => turn.Realized / turn.Blend).Median();

        string TimeOf(IEnumerable<double> seconds) => Describe(seconds.Median() / each);
        Report.Row(
            work,
            ours: TimeOf(turns.Select(turn => turn.Realized)),
            peer: TimeOf(turns.Select(turn => turn.Blend)),
            ratio: $"{ratio:F2} of blend's time (at most {limit})",
            isMet: ratio <= limit
        );
    }

    private static string Describe(double seconds) =>
        seconds < 1e-3 ? $"{seconds * 1e6:F1} µs" : $"{seconds * 1e3:F0} ms";
}
