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
        using var stream = await Loopback.Http.GetStreamAsync(
            new Uri($"{run.Url}/api/stream?symbol=BTC%2FUSD"),
            TestContext.Current.CancellationToken
        );
        string[] symbols = ["BTC/USD", "BTC%2FUSD", "<script>", "a\"b\\", "x?y#z", "A/history"];

        deployment.Send(
            symbols.SelectMany(
                (symbol, index) =>
                    new Tick[]
                    {
                        new(symbol, Market.Day(0)) { Return = 0 },
                        new(symbol, Market.Day(1)) { Return = index == 0 ? -0.3 : index / 1000.0 },
                    }
            )
        );
        states.WaitFor(12);
        Eventually.True(() =>
            run.Api("/api/symbols").AsArray().Count(state => (int)state!["sequence"]! == 2) == 6
            && run.Api("/api/alerts?kind=cte-breach").AsArray().Count == 1
        );

        Assert.All(
            states.Texts.Select(text => JsonNode.Parse(text)!).Where(state => (int)state["sequence"]! == 2),
            state =>
            {
                var path = "/api/symbols/" + Uri.EscapeDataString((string)state["symbol"]!);
                Assert.True(JsonNode.DeepEquals(state, run.Api(path)["state"]), path);
                Assert.Equal(
                    (double)state["previous"]!["cte"]!,
                    (double)Assert.Single(run.Api(path + "/history?after=1").AsArray())!["cte"]!
                );
            }
        );
        Assert.Equal("BTC/USD", (string?)run.Api("/api/symbols?limit=1")[0]!["symbol"]);
        Assert.Equal(2, run.Api("/api/symbols?search=btc").AsArray().Count);
        Assert.Equal(2, run.Api("/api/symbols/BTC/USD/history").AsArray().Count);
        Assert.Equal((404, 400), (run.Get("/api/symbols/NONE").Status, run.Get("/api/alerts?limit=x").Status));
        Assert.Superset(
            new HashSet<string>
            {
                "/api/symbols",
                "/api/symbols/{symbol}",
                "/api/symbols/{symbol}/history",
                "/api/alerts",
                "/api/stream",
            },
            run.Api("/openapi/v1.json")["paths"]!.AsObject().Select(path => path.Key).ToHashSet()
        );

        var events = await SseParser
            .Create(stream)
            .EnumerateAsync(TestContext.Current.CancellationToken)
            .Where(item => item.EventType != "status")
            .DistinctBy(item => item.EventType)
            .Take(2)
            .ToListAsync(TestContext.Current.CancellationToken)
            .AsTask()
            .WaitAsync(Eventually.Limit, TestContext.Current.CancellationToken);
        Assert.Equal(
            [("alert", "BTC/USD"), ("state", "BTC/USD")],
            events.Select(item => (item.EventType, (string?)JsonNode.Parse(item.Data)!["symbol"])).Order()
        );
    }

    [Fact]
    public void A_restarted_web_stage_shows_a_quiet_symbol_whose_states_have_expired()
    {
        using var deployment = new Deployment(partitions: 1);
        var (faults, states) = (deployment.Faults, deployment.Listen(Topic.States));
        var run = deployment.Run("ingest,filter,recalibrate,alerts", "--parameters", Market.Parameters).Ready();
        deployment.Send(Market.Returns("QUIET").Take(100));
        deployment.Settle("ingest,filter,recalibrate,alerts");
        run.Terminate();
        run.Succeeds();
        states.Drained();
        faults.Expire(Topic.States, 0, 100);

        var web = deployment.Run("web").Ready();

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(states.Texts[^1]), web.Api("/api/symbols")[0]));
        Assert.Equal(
            states.States.Select(state => (state.Time, state.High!.Value, true)),
            web.Api("/api/symbols/QUIET/history")
                .AsArray()
                .Select(point => ((DateTime)point!["time"]!, (double)point["high"]!, (bool)point["hindsight"]!))
        );
    }

    [Fact]
    public void A_reader_that_takes_nothing_holds_up_neither_the_others_nor_the_stop()
    {
        using var deployment = new Deployment();
        var run = deployment.Run("ingest,filter,web", "--parameters", Market.Parameters).Ready();
        using var stalled = new TcpClient { ReceiveBufferSize = 1024 };
        stalled.Connect(System.Net.IPEndPoint.Parse(run.Url["http://".Length..]));
        stalled.GetStream().Write("GET /api/stream HTTP/1.1\r\nHost: localhost\r\n\r\n"u8);

        for (var day = 1; day <= 5; day++)
        {
            deployment.Send(
                Enumerable.Range(0, 2000).Select(i => new Tick($"S{i}", Market.Day(day)) { Return = 0.001 })
            );
            Eventually.True(() =>
                run.Api("/api/symbols").AsArray().Count(state => (int)state!["sequence"]! == day) == 2000
            );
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

        Assert.Equal(
            [200, 200, 200, 400],
            ((string[])["localhost:80", "[::1]", "risk.example", "rebound.example"]).Select(host =>
                run.Get("/api/symbols", ("Host", host)).Status
            )
        );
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

        Assert.All(["/", "/metrics", "/api/symbols", "/api/stream", "/dashboard/overview", "/openapi/v1.json"], path =>
            Assert.Equal(401, run.Get(path).Status)
        );
        Assert.Equal(
            [200, 200, 401, 401],
            (
                (string[])
                    [
                        $"Bearer {Token}",
                        $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{Token}"))}",
                        $"Bearer {Token}x",
                        "Basic x",
                    ]
            ).Select(value => run.Get("/api/symbols", ("Authorization", value)).Status)
        );
        Assert.DoesNotContain(Token, run.Output + run.Errors, StringComparison.Ordinal);
    }
}
