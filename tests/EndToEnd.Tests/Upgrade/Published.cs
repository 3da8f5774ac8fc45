namespace RegimeMonitor.EndToEnd.Tests.Upgrade;

/// <summary>
/// What a run has published. Exact repeats are dropped, as a consumer would drop them, so a repeat with other content
/// is left to fail a comparison.
/// </summary>
internal sealed class Published(Tap states, Tap alerts, Tap parameters)
{
    private readonly List<Received> states = WithoutRepeats(states);
    private readonly List<Received> alerts = WithoutRepeats(alerts);
    private readonly List<Received> parameters = WithoutRepeats(parameters);

    public List<RegimeState> States(string symbol) => Decode(states, symbol, RegimeState.TryDecode);

    public List<Alert> Alerts(string symbol) => Decode(alerts, symbol, Alert.TryDecode);

    public List<FitDocument> Announcements(string symbol) => Decode(parameters, symbol, FitDocument.TryDecode);

    /// <summary>The announcements of parameters that Recalibrate has fitted.</summary>
    public List<FitDocument> Fits(string symbol) => Announcements(symbol).FindAll(fit => fit.Fit is not null);

    public List<string> StateTexts(string symbol) => TextsWithoutEpoch(states, symbol);

    public List<string> AlertTexts(string symbol) => TextsWithoutEpoch(alerts, symbol);

    private static List<Received> WithoutRepeats(Tap tap) => [.. tap.Records.DistinctBy(Tap.TextOf)];

    private static List<T> Decode<T>(List<Received> records, string symbol, Func<byte[]?, T?> decode) =>
        [.. records.Where(record => record.Key == symbol).Select(record => decode(record.Value)!)];

    private static List<string> TextsWithoutEpoch(List<Received> records, string symbol) =>
        [.. records.Where(record => record.Key == symbol).Select(Tap.TextOf).Select(Market.WithoutEpoch)];
}
