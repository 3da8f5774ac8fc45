using System.Text.Json.Nodes;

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

    /// <summary>The states without the members that the release did not have.</summary>
    public List<string> StatesAsReleased(string symbol) => Without(StateTexts(symbol), "range", "suspect");

    /// <summary>The alerts without the member that the release did not have, and without their wording.</summary>
    public List<string> AlertsAsReleased(string symbol) =>
        Without(TextsWithoutEpoch(alerts, symbol), "suspect", "message");

    /// <summary>The other members keep their order, and their numbers keep every digit.</summary>
    private static List<string> Without(List<string> texts, params string[] members) =>
        texts.ConvertAll(text =>
        {
            var message = JsonNode.Parse(text)!.AsObject();
            Array.ForEach(members, member => message.Remove(member));
            return message.ToJsonString();
        });

    private static List<Received> WithoutRepeats(Tap tap) => [.. tap.Records.DistinctBy(Tap.TextOf)];

    private static List<T> Decode<T>(List<Received> records, string symbol, Func<byte[]?, T?> decode) =>
        [.. records.Where(record => record.Key == symbol).Select(record => decode(record.Value)!)];

    private static List<string> TextsWithoutEpoch(List<Received> records, string symbol) =>
        [.. records.Where(record => record.Key == symbol).Select(Tap.TextOf).Select(Market.WithoutEpoch)];
}
