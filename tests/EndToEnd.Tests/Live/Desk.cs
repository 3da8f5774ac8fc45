using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Live;

/// <summary>A deployment as a risk desk has it: with a config file, a pager, and a view of all its output.</summary>
internal sealed class Desk : IDisposable
{
    public const string StagesWithoutFits = "ingest,filter,alerts";

    private const string PagerPath = "/pager";
    private const string Secret = "whsec_dGhpcyBrZXkgaXMgZm9yIHRlc3RzIGFuZCBub3RoaW5nIGVsc2U=";

    private readonly Receiver pager = new();
    private readonly string configPath;

    /// <param name="settings">The members of the config file.</param>
    /// <param name="partitions">With one, all symbols pass each stage in the order in which they were sent.</param>
    public Desk(string settings = "", int partitions = 1)
    {
        Deployment = new Deployment(partitions);
        States = Deployment.Listen(Topic.States);
        Previews = Deployment.Listen(Topic.Previews);
        Alerts = Deployment.Listen(Topic.Alerts);
        Rejected = Deployment.Listen(Topic.Rejected);

        var config = JsonNode.Parse($"{{{settings}}}")!;
        config["subscriptions"] = JsonNode.Parse(
            $$"""{ "pager": { "url": "{{pager.Url}}{{PagerPath}}", "secret": "{{Secret}}", "severities": "critical" } }"""
        );
        configPath = Files.Write("config.json", config.ToJsonString());
    }

    public Deployment Deployment { get; }

    public Scratch Files { get; } = new();

    public Tap States { get; }

    public Tap Previews { get; }

    public Tap Alerts { get; }

    public Tap Rejected { get; }

    /// <summary>The critical alerts that the webhook has got, with any repeats.</summary>
    public List<Alert> Pages => pager.Accepted(PagerPath).ConvertAll(post => Alert.TryDecode(post.Bytes)!);

    public Cli Run(string stages, params string[] arguments) =>
        Deployment.Run(stages, ["--config", configPath, .. arguments]);

    public Cli Backfill(params string[] arguments) => Deployment.Command(["backfill", .. arguments]);

    public void Send(params IEnumerable<Tick> ticks) => Deployment.Send(ticks);

    /// <summary>Writes one symbol's daily prices to a file of its name in a folder, and gives the folder.</summary>
    public string WritePrices(string folder, List<Tick> prices)
    {
        Directory.CreateDirectory(Files[folder]);
        Files.Write(Path.Combine(folder, $"{prices[0].Symbol}.csv"), Market.Csv("date,close", prices));
        return Files[folder];
    }

    /// <summary>The states of each symbol's latest epoch so far, as a consumer that drops repeats has them.</summary>
    public Dictionary<string, List<RegimeState>> Histories() =>
        States.Drained().States.GroupBy(state => state.Symbol).ToDictionary(states => states.Key, LatestEpoch);

    /// <summary>Waits for a preview of the symbol that shows this return.</summary>
    public RegimeState WaitForPreview(string symbol, double move)
    {
        Eventually.True(() => Previews.States.Exists(ShowsMove), () => $"{symbol} at {move}\n{Deployment.Logs}");
        return Previews.States.FindLast(ShowsMove)!;

        bool ShowsMove(RegimeState preview) => preview.Symbol == symbol && Prices.IsSameReturn(move, preview.Return);
    }

    public Alert WaitForPage(string symbol)
    {
        Eventually.True(() => Pages.Exists(page => page.Symbol == symbol), () => $"{symbol}\n{Deployment.Logs}");
        return Pages.First(page => page.Symbol == symbol);
    }

    public void Dispose()
    {
        Deployment.Dispose();
        pager.Dispose();
        Files.Dispose();
    }

    private static List<RegimeState> LatestEpoch(IEnumerable<RegimeState> states)
    {
        var epoch = states.Max(state => state.Epoch);
        return [.. states.Where(state => state.Epoch == epoch).DistinctBy(state => state.Sequence)];
    }
}
