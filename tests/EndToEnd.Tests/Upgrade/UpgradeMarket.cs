namespace RegimeMonitor.EndToEnd.Tests.Upgrade;

/// <summary>
/// The symbols of the upgrade, their settings and their ticks. Each symbol has a price every twenty minutes. Time is
/// counted in hours, such that a symbol with hourly bars has given n returns at hour n, and has a bar open.
/// </summary>
internal sealed class UpgradeMarket(Deployment deployment)
{
    /// <summary>Falls silent early, so that only the checkpoints know its returns.</summary>
    public const string Quiet = "QUIET";

    /// <summary>Has wrong prices that the release handles after its last checkpoint.</summary>
    public const string WrongBefore = "WRONG-BEFORE";

    /// <summary>Has the same kinds of wrong prices after the upgrade.</summary>
    public const string WrongAfter = "WRONG-AFTER";

    public const int FirstFitAt = 120;
    public const int RefitEvery = 60;

    private const int TicksPerHour = 3;
    private const int QuietTicks = 100;

    // The factor's ticks come this many steps late, so that its basket always has a row that waits for them.
    private const string Factor = "X";
    private const int FactorDelay = 4;

    private static readonly DateTime Start = new(2020, 1, 6, 0, 0, 0, DateTimeKind.Utc);
    private static readonly string[] Traded =
    [
        "A",
        "B",
        "C",
        Factor,
        "BARS",
        "PINNED",
        "FITTED",
        Quiet,
        WrongBefore,
        WrongAfter,
    ];

    // Recalibrate would fit PINNED too, if its pin were lost.
    private static readonly Dictionary<string, string> Pins = new()
    {
        ["BARS"] = Repository.StoredParameters("BARS"),
        ["BOOK"] = Repository.StoredParameters("panel"),
        ["PINNED"] = Repository.StoredParameters("blend"),
    };

    // Fits run at a low priority, so they have to be cheap to finish on a busy machine. With a fixed mean, a refit can
    // do no worse than the parameters that it starts from, so none is refused for that.
    private static readonly string Refits = $"""
        "bar": "1h", "minReturns": {FirstFitAt}, "refitEvery": {RefitEvery},
        "errors": "normal", "endogeneity": "none", "mean": "zero", "profile": false
        """;

    private int stepsSent;

    /// <summary>The symbols and baskets whose parameters never change, and that no new rule applies to.</summary>
    public static string[] Fixed { get; } = ["A", "B", "C", Factor, "BARS", "BOOK", "PINNED", Quiet, WrongBefore];

    /// <summary>The symbol and the basket that Recalibrate fits.</summary>
    public static string[] Refitted { get; } = ["FITTED", "FITTED-BOOK"];

    public static string[] All { get; } = [.. Fixed, .. Refitted, WrongAfter];

    /// <summary>Those that have given n returns at hour n. BOOK has not, since it waits for its factor.</summary>
    public static string[] Hourly { get; } = [.. Refitted, "BARS", "PINNED", WrongBefore, WrongAfter];

    /// <summary>The long grace keeps the clock from closing a bar, so no state depends on timing.</summary>
    public static string Config { get; } =
        $$"""
            {
              "barGrace": "1h", "window": 5000, "minReturns": 5000, "cteLimit": -0.04, "levels": [0.025],
              "symbols": [
                { "match": "BARS", "bar": "1h", "timeZone": "Europe/Berlin", "upperTail": true },
                { "match": "WRONG-*", "bar": "1h" },
                { "match": "PINNED", {{Refits}} },
                { "match": "FITTED", {{Refits}} }
              ],
              "baskets": [
                {
                  "name": "BOOK", "members": ["A", "B", "C"], "weights": [0.5, 0.8, -0.3],
                  "factors": ["X"], "bar": "1h"
                },
                { "name": "FITTED-BOOK", "members": ["A", "B"], {{Refits}} }
              ]
            }
            """;

    /// <summary>When the bar begins that is open at this hour.</summary>
    public static DateTime OpenBarAt(int hour) => Start.AddHours(hour + 1);

    /// <summary>The time of the symbol's bad print, which is the middle tick of a bar.</summary>
    public static DateTime BadPrintOf(string symbol) => TimeOf(FirstWrongHour(symbol) * TicksPerHour + 1);

    /// <summary>The time of the symbol's wrong close, which is the last tick of a bar two hours later.</summary>
    public static DateTime WrongCloseOf(string symbol) => TimeOf((FirstWrongHour(symbol) + 2) * TicksPerHour + 2);

    public void PinParameters()
    {
        var pushes = Pins.Select(pin => deployment.Command("push", pin.Value, "--symbol", pin.Key, "--pin")).ToList();
        pushes.ForEach(push => push.Succeeds());
    }

    /// <summary>Sends the ticks from where the last call stopped.</summary>
    public void SendUntil(int hour)
    {
        // The first bar only sets the reference price, and the last one stays open with two ticks in it.
        var steps = (hour + 1) * TicksPerHour + 2;
        var ticks = Traded.SelectMany(symbol => TicksOf(symbol, steps).Skip(TickCount(symbol, stepsSent)));
        deployment.Send(ticks.OrderBy(tick => tick.Time));
        stepsSent = steps;
    }

    private static IEnumerable<Tick> TicksOf(string symbol, int steps)
    {
        var prices = Market.Prices(symbol, seed: 1 + Array.IndexOf(Traded, symbol)).Take(TickCount(symbol, steps));
        var ticks = prices.Select((tick, step) => tick with { Time = TimeOf(step) });
        return symbol is WrongBefore or WrongAfter ? ticks.Select(WithWrongPrices) : ticks;
    }

    private static DateTime TimeOf(int step) => Start.AddMinutes(step * 60 / TicksPerHour);

    private static int FirstWrongHour(string symbol) =>
        symbol == WrongBefore ? UpgradeRun.WrongPricesOfRelease : UpgradeRun.WrongPricesOfToday;

    private static Tick WithWrongPrices(Tick tick)
    {
        var isWrong = tick.Time == BadPrintOf(tick.Symbol) || tick.Time == WrongCloseOf(tick.Symbol);
        return isWrong ? tick with { Price = tick.Price / 10 } : tick;
    }

    private static int TickCount(string symbol, int steps) =>
        symbol switch
        {
            Factor => Math.Max(0, steps - FactorDelay),
            Quiet => Math.Min(steps, QuietTicks),
            _ => steps,
        };
}
