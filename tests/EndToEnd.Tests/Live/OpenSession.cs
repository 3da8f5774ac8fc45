using System.Globalization;

namespace RegimeMonitor.EndToEnd.Tests.Live;

/// <summary>A market that trades every day, and has hours left of its session whenever the test runs.</summary>
internal sealed class OpenSession
{
    /// <summary>Yesterday's close, in a <see cref="CalmHistory"/>.</summary>
    public const double LastClose = 100;

    /// <summary>The number of returns in a <see cref="CalmHistory"/>.</summary>
    public const int HistoryLength = 40;

    private int ticksMade;

    public OpenSession()
    {
        var now = DateTime.UtcNow;
        Opens = now.Date.AddHours(now.Hour - 1);
    }

    public DateTime Opens { get; }

    public DateTime Closes => Opens.AddHours(8);

    /// <summary>Members of a config file. They allow tomorrow's ticks, by which a test closes today's bar.</summary>
    public string Settings =>
        string.Create(
            CultureInfo.InvariantCulture,
            $""" "bar": "session", "hours": "Sun-Sat {Opens:HH:mm}-{Closes:HH:mm}", "maxFuture": "2d" """
        );

    /// <summary>The log return from yesterday's close to this price.</summary>
    public static double MoveTo(double price) => Math.Log(price / LastClose);

    /// <summary>Closes that move by half a percent a day, so a step of more than one percent is a jump.</summary>
    public IEnumerable<Tick> CalmHistory(params string[] symbols) =>
        from day in Enumerable.Range(0, HistoryLength + 1)
        from symbol in symbols
        let close = day % 2 == 0 ? LastClose : LastClose * 1.005
        select Prices.At(symbol, Closes.AddDays(day - HistoryLength - 1), close) with
        {
            History = true,
        };

    /// <summary>A trade of today, later than all that were made before it.</summary>
    public Tick Trade(string symbol, double price)
    {
        ticksMade++;
        return Prices.At(symbol, Opens.AddMilliseconds(ticksMade), price);
    }

    public List<Tick> Trades(string symbol, params double[] prices) => [.. prices.Select(one => Trade(symbol, one))];

    /// <summary>The first trade of the next session.</summary>
    public Tick Tomorrow(string symbol, double price) => Prices.At(symbol, Opens.AddDays(1), price);

    /// <summary>
    /// Crashes one more symbol, and waits for its page. On one partition, all earlier ticks have then raised and
    /// delivered whatever they will.
    /// </summary>
    public Raised WaitUntilAllIsRaised(Desk desk)
    {
        const string Last = "LAST";
        desk.Deployment.Settle(Desk.StagesWithoutFits);
        desk.Send([.. CalmHistory(Last), .. Trades(Last, 80, 79.9)]);
        desk.WaitForPage(Last);

        // The pages of different symbols are sent side by side, so the last one may overtake others.
        var alerts = desk.Alerts.Drained().Alerts.FindAll(IsOfOther);
        var due = alerts.Where(alert => alert.Severity == "critical").Select(alert => alert.Id).ToHashSet();
        Eventually.True(() => due.IsSubsetOf(desk.Pages.Select(page => page.Id)), () => desk.Deployment.Logs);

        var pages = desk.Pages.Where(IsOfOther).OrderBy(page => alerts.FindIndex(alert => alert.Id == page.Id));
        return new Raised(alerts, [.. pages]);

        static bool IsOfOther(Alert alert) => alert.Symbol != Last;
    }

    /// <summary>What is on the topic of alerts, and what the pager has got of it, in the same order.</summary>
    internal sealed record Raised(List<Alert> Alerts, List<Alert> Pages);
}
