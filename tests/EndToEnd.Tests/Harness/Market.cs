using System.Text.RegularExpressions;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>Simulated ticks, and the parameters that the tests filter them with.</summary>
internal static partial class Market
{
    private static readonly LatentModel Stormy = new(new(0, 0.005, 6, -0.6), new(0, 0.025, 4, -0.6), 0.97, 2);

    public static string Parameters { get; } = Repository.Reference("latent-student.json");

    public static DateTime Day(int index) => new DateTime(1950, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddDays(index);

    /// <summary>Endless, and stormier than <see cref="Parameters"/> expect, so that alerts are frequent.</summary>
    public static IEnumerable<Tick> Returns(string symbol, int seed = 1) =>
        Stormy.Simulate(seed).Select((draw, index) => new Tick(symbol, Day(index)) { Return = draw.Value });

    public static IEnumerable<Tick> Prices(string symbol, int seed = 1)
    {
        var price = 100.0;
        foreach (var tick in Returns(symbol, seed))
        {
            yield return tick with
            {
                Return = null,
                Price = price *= Math.Exp(tick.Return!.Value),
            };
        }
    }

    /// <summary>An epoch is a timestamp, and so the one thing in which two runs differ.</summary>
    public static string WithoutEpoch(string message) => Epoch().Replace(message, "0");

    [GeneratedRegex("""(?<="epoch":|"id":"[^":]*:)\d+""")]
    private static partial Regex Epoch();
}
