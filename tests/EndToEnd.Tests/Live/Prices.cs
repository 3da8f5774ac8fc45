namespace RegimeMonitor.EndToEnd.Tests.Live;

/// <summary>Makes ticks of prices, and works out what they should give.</summary>
internal static class Prices
{
    /// <summary>Whether two log returns differ only by rounding.</summary>
    public static Func<double, double, bool> IsSameReturn { get; } = Near.Within(1e-12);

    public static Tick At(string symbol, DateTime time, double price) => new(symbol, time) { Price = price };

    /// <summary>Simulated closes of so many days from 1950 on.</summary>
    public static List<Tick> Daily(string symbol, int days, int seed = 1) =>
        [.. Market.Prices(symbol, seed).Take(days)];

    /// <summary>The log return from each price to the next.</summary>
    public static List<double> Returns(List<Tick> prices) =>
        [.. prices.Zip(prices.Skip(1), (before, after) => Math.Log(after.Price!.Value / before.Price!.Value))];

    /// <summary>The states must be numbered from 1, and have just these returns.</summary>
    public static void AssertReturns(List<double> expected, List<RegimeState> states)
    {
        Assert.Equal(expected, states.Select(state => state.Return), IsSameReturn);
        Assert.Equal(Enumerable.Range(1, expected.Count), states.Select(state => (int)state.Sequence));
    }
}
