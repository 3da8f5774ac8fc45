using System.Net;
using System.Net.ServerSentEvents;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Web;

public sealed class ApiTests
{
    [Fact]
    public async Task The_routes_give_what_the_topics_hold_whatever_the_symbol()
    {
        using var deployment = new Deployment();
        var states = deployment.Listen(Topic.States);
        var run = deployment.Run("ingest,filter,alerts,web", "--parameters", Market.Parameters).Ready();
        var streamUrl = new Uri($"{run.Url}/api/stream?symbol=BTC%2FUSD");
        using var stream = await Loopback.Http.GetStreamAsync(streamUrl, TestContext.Current.CancellationToken);
        string[] symbols = ["BTC/USD", "BTC%2FUSD", "<script>", "a\"b\\", "x?y#z", "A/history"];

        // Each symbol has two returns, and only the first symbol crashes.
        foreach (var (index, symbol) in symbols.Index())
        {
            var secondReturn = index == 0 ? -0.3 : index / 1000.0;
            deployment.Send(Market.Return(symbol, day: 0, 0), Market.Return(symbol, day: 1, secondReturn));
        }

        states.WaitFor(2 * symbols.Length);
        Eventually.True(() => SymbolsAt(run, sequence: 2) == symbols.Length);
        Eventually.True(() => run.Api("/api/alerts?kind=cte-breach").AsArray().Count == 1);

        var published = states.Texts.Select(text => JsonNode.Parse(text)!);
        Assert.All(published.Where(state => (int)state["sequence"]! == 2), state => AssertIsServed(run, state));
        Assert.Equal("BTC/USD", (string?)run.Api("/api/symbols?limit=1")[0]!["symbol"]);
        Assert.Equal(2, run.Api("/api/symbols?search=btc").AsArray().Count);
        Assert.Equal(2, run.Api("/api/symbols/BTC/USD/history").AsArray().Count);
        Assert.Equal(404, run.Get("/api/symbols/NONE").Status);
        Assert.Equal(400, run.Get("/api/alerts?limit=x").Status);
        AssertDescribesItsRoutes(run);

        var events = await FirstStateAndAlertAsync(stream);
        Assert.Equal(
            [("alert", "BTC/USD"), ("state", "BTC/USD")],
            events.Select(item => (item.EventType, (string?)JsonNode.Parse(item.Data)!["symbol"])).Order()
        );
    }

    [Fact]
    public void A_restarted_web_stage_shows_a_quiet_symbol_whose_states_have_expired()
    {
        using var deployment = new Deployment(partitions: 1);
        var faults = deployment.Faults;
        var states = deployment.Listen(Topic.States);
        var run = deployment.Run("ingest,filter,recalibrate,alerts", "--parameters", Market.Parameters).Ready();
        deployment.Send(Market.Returns("QUIET").Take(100));
        deployment.Settle("ingest,filter,recalibrate,alerts");
        run.Terminate();
        run.Succeeds();
        states.Drained();
        faults.Expire(Topic.States, partition: 0, before: 100);

        var web = deployment.Run("web").Ready();

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(states.Texts[^1]), web.Api("/api/symbols")[0]));
        var history = web.Api("/api/symbols/QUIET/history").Items().ToList();
        Assert.Equal(
            states.States.Select(state => (state.Time, state.High!.Value)),
            history.Select(point => ((DateTime)point["time"]!, (double)point["high"]!))
        );
        Assert.All(history, point => Assert.True((bool)point["hindsight"]!));
    }

    [Fact]
    public void A_reader_that_takes_nothing_holds_up_neither_the_others_nor_the_stop()
    {
        const int Symbols = 2000;
        using var deployment = new Deployment();
        var run = deployment.Run("ingest,filter,web", "--parameters", Market.Parameters).Ready();
        using var stalled = new TcpClient { ReceiveBufferSize = 1024 };
        stalled.Connect(IPEndPoint.Parse(new Uri(run.Url).Authority));
        stalled.GetStream().Write("GET /api/stream HTTP/1.1\r\nHost: localhost\r\n\r\n"u8);

        for (var day = 1; day <= 5; day++)
        {
            deployment.Send(Enumerable.Range(0, Symbols).Select(symbol => Market.Return($"S{symbol}", day, 0.001)));
            Eventually.True(() => SymbolsAt(run, sequence: day) == Symbols);
        }

        run.Terminate();
        run.Succeeds();
    }

    [Fact]
    public void On_loopback_a_foreign_host_name_is_refused()
    {
        using var deployment = new Deployment();
        deployment.ExtraVariables["REGIME_ALLOWED_HOSTS"] = "risk.example";
        var run = deployment.Run("web");
        int StatusFor(string host) => run.Get("/api/symbols", ("Host", host)).Status;

        Assert.Equal(200, StatusFor("localhost:80"));
        Assert.Equal(200, StatusFor("[::1]"));
        Assert.Equal(200, StatusFor("risk.example"));
        Assert.Equal(400, StatusFor("rebound.example"));
    }

    [Fact]
    public void Another_address_needs_a_token_which_then_guards_all_but_the_probes()
    {
        const string Token = "a-token-for-this-test";
        using var deployment = new Deployment();
        var open = deployment.Run("web", "--urls", "http://0.0.0.0:0");
        Assert.Equal(2, open.ExitCode);
        Assert.Contains("REGIME_TOKEN", open.Errors, StringComparison.Ordinal);

        deployment.ExtraVariables["REGIME_TOKEN"] = Token;
        var run = deployment.Run("web").Ready();

        string[] guarded = ["/", "/metrics", "/api/symbols", "/api/stream", "/dashboard/overview", "/openapi/v1.json"];
        Assert.All(guarded, path => Assert.Equal(401, run.Get(path).Status));

        int StatusFor(string authorization) => run.Get("/api/symbols", ("Authorization", authorization)).Status;
        var asPassword = Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{Token}"));
        Assert.Equal(200, StatusFor($"Bearer {Token}"));
        Assert.Equal(200, StatusFor($"Basic {asPassword}"));
        Assert.Equal(401, StatusFor($"Bearer {Token}x"));
        Assert.Equal(401, StatusFor("Basic x"));
        Assert.DoesNotContain(Token, run.Output + run.Errors, StringComparison.Ordinal);
    }

    /// <summary>The number of symbols whose latest state has this sequence number.</summary>
    private static int SymbolsAt(Cli web, int sequence) =>
        web.Api("/api/symbols").Items().Count(state => (int)state["sequence"]! == sequence);

    /// <summary>A symbol's second state must be its latest, and all of its history after the first.</summary>
    private static void AssertIsServed(Cli web, JsonNode secondState)
    {
        var path = "/api/symbols/" + Uri.EscapeDataString((string)secondState["symbol"]!);
        Assert.True(JsonNode.DeepEquals(secondState, web.Api(path)["state"]), path);

        var point = Assert.Single(web.Api(path + "/history?after=1").Items());
        Assert.Equal((double)secondState["previous"]!["cte"]!, (double)point["cte"]!);
    }

    private static void AssertDescribesItsRoutes(Cli web)
    {
        HashSet<string> routes =
        [
            "/api/symbols",
            "/api/symbols/{symbol}",
            "/api/symbols/{symbol}/history",
            "/api/alerts",
            "/api/stream",
        ];
        var described = web.Api("/openapi/v1.json")["paths"]!.AsObject().Select(path => path.Key);
        Assert.Superset(routes, described.ToHashSet());
    }

    private static Task<List<SseItem<string>>> FirstStateAndAlertAsync(Stream stream)
    {
        var cancel = TestContext.Current.CancellationToken;
        var events = SseParser.Create(stream).EnumerateAsync(cancel);
        var firstOfEachType = events.Where(item => item.EventType != "status").DistinctBy(item => item.EventType);
        return firstOfEachType.Take(2).ToListAsync(cancel).AsTask().WaitAsync(Eventually.Limit, cancel);
    }
}
