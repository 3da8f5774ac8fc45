using System.Globalization;
using System.Text.RegularExpressions;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>Simulated ticks, and the parameters that the tests filter them with.</summary>
internal static partial class Market
{
    private static readonly LatentModel Stormy = new(
        low: new(Mean: 0, Scale: 0.005, Nu: 6, Rho: -0.6),
        high: new(Mean: 0, Scale: 0.025, Nu: 4, Rho: -0.6),
        alpha: 0.97,
        tau: 2
    );

    /// <summary>The path of a parameter file.</summary>
    public static string Parameters { get; } = Repository.Reference("latent-student.json");

    /// <summary>The flag that gives a run those parameters.</summary>
    public static string[] FixedParameters => ["--parameters", Parameters];

    public static DateTime Day(int index) => new DateTime(1950, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddDays(index);

    /// <summary>Endless daily returns, stormier than <see cref="Parameters"/> expect, so alerts are many.</summary>
    public static IEnumerable<Tick> Returns(string symbol, int seed = 1) =>
        Stormy.Simulate(seed).Select((draw, day) => Return(symbol, day, draw.Value));

    /// <summary>The prices that follow from <see cref="Returns"/>.</summary>
    public static IEnumerable<Tick> Prices(string symbol, int seed = 1)
    {
        var price = 100.0;
        foreach (var tick in Returns(symbol, seed))
        {
            price *= Math.Exp(tick.Return!.Value);
            yield return new Tick(symbol, tick.Time) { Price = price };
        }
    }

    /// <summary>A tick with the return of one day.</summary>
    public static Tick Return(string symbol, int day, double value) => new(symbol, Day(day)) { Return = value };

    /// <summary>The text of a file with a date and a price on each row.</summary>
    public static string Csv(string header, IEnumerable<Tick> prices)
    {
        static string Row(Tick tick) =>
            string.Create(CultureInfo.InvariantCulture, $"{tick.Time:yyyy-MM-dd},{tick.Price}\n");

        return $"{header}\n{string.Concat(prices.Select(Row))}";
    }

    /// <summary>Sets a message's epoch to 0. It is a timestamp, so it is all that differs between runs.</summary>
    public static string WithoutEpoch(string message) => Epoch().Replace(message, "0");

    // The epoch is a field of its own, and also follows the first colon in an alert's id, wherever that stands.
    [GeneratedRegex("""(?<="epoch":)\d+|(?<="[^":]*:)\d+(?=:\d+:[a-z])""")]
    private static partial Regex Epoch();
}
