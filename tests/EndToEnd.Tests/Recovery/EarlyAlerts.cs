namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>The early alerts on a topic of alerts, which are judged by the crashes that the feed has had.</summary>
internal sealed class EarlyAlerts(Tap alerts)
{
    /// <summary>The records of all other alerts.</summary>
    public static List<Received> AllBut(Tap alerts) => alerts.Records.FindAll(record => !IsEarly(record));

    public bool HasPaged(string symbol, DateTime time) =>
        alerts
            .Records.Where(record => record.Key == symbol)
            .Select(AlertOf)
            .Any(alert => alert.Kind == AlertKind.EarlyCteBreach.Name && alert.Time == time);

    /// <summary>
    /// Each crash must have paged on the tick that confirmed it, and no other tick may have raised an early alert.
    /// Gives the counts, for the test's output.
    /// </summary>
    public string AssertOnceForEachCrash(DisturbedRun run)
    {
        // The embedded broker stores a record twice if it is retried after an outage. Both have one timestamp.
        var sent = alerts.Records.Where(IsEarly).DistinctBy(record => (Tap.TextOf(record), record.Timestamp)).ToList();
        var raised = sent.DistinctBy(Tap.TextOf).Select(AlertOf).ToList();
        var crashes = run.Market.Crashing.SelectMany(feed => feed.Crashes.Select(time => (feed.Symbol, time))).ToList();
        var pages = raised.FindAll(alert => alert.Kind == AlertKind.EarlyCteBreach.Name);

        Assert.NotEmpty(crashes);
        Assert.Equal(crashes.Order(), pages.Select(alert => (alert.Symbol, alert.Time)).Order());
        Assert.All(raised, alert => Assert.Contains((alert.Symbol, alert.Time), crashes));
        Assert.Distinct(raised.Select(alert => alert.Id));

        // Only a second owner of a partition may repeat any, and then the two kinds for one open bar of each symbol.
        var repeats = sent.Count - raised.Count;
        var contests = run.Saboteur.Contested.Count(stage => stage == "alerts");
        Assert.InRange(repeats, 0, contests * 2 * run.Market.Crashing.Count);
        return $"{raised.Count} early alerts for {crashes.Count} crashes, {repeats} repeats";
    }

    private static Alert AlertOf(Received record) => Alert.TryDecode(record.Value)!;

    private static bool IsEarly(Received record) => AlertOf(record).Kind.StartsWith("early-", StringComparison.Ordinal);
}
