using System.Text.Json;
using StandardWebhooks;

namespace RegimeMonitor.EndToEnd.Tests.Deliveries;

public sealed class SubscriptionTests : IDisposable
{
    private const string Secret = "whsec_dGhpcyBrZXkgaXMgZm9yIHRlc3RzIGFuZCBub3RoaW5nIGVsc2U=";

    private readonly Scratch scratch = new();
    private readonly Receiver receiver = new();
    private readonly Deployment deployment = new();

    public void Dispose()
    {
        deployment.Dispose();
        receiver.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void A_webhook_that_fails_while_alerts_is_killed_still_gets_every_alert_signed_and_in_order()
    {
        var alerts = deployment.Listen(Topic.Alerts);
        var config = Config(new { desk = Webhook("/desk") });
        deployment.Run("ingest,filter", "--parameters", Market.Parameters);
        var first = deployment.Run("alerts", config).Ready();
        var ticks = ((string[])["SPX", "BTC/USD", "日経 \"225\"."])
            .SelectMany((symbol, seed) => Market.Returns(symbol, seed).Take(900))
            .OrderBy(tick => tick.Time)
            .ToList();
        deployment.Send(ticks[..900]);
        Eventually.True(() => receiver.Accepted("/desk").Count > 0);

        receiver.Answer = (_, _) => Task.FromResult(503);
        deployment.Send(ticks[900..1800]);
        first.WaitForLog("Deliveries to desk are failing (HTTP 503)");
        first.Kill();
        deployment.Send(ticks[1800..]);
        var second = deployment.Run("alerts", config);
        second.WaitForLog("are failing");
        receiver.Answer = (_, _) => Task.FromResult(200);
        deployment.Settle("ingest,filter,alerts");

        var expected = alerts.Drained().Texts;
        Eventually.True(() => !expected.Except(receiver.Accepted("/desk").Select(post => post.Text)).Any());
        static string? SymbolOf(string alert) => JsonElement.Parse(alert).GetProperty("symbol").GetString();
        Assert.Equal(
            expected.OrderBy(SymbolOf),
            receiver
                .Accepted("/desk")
                .DistinctBy(post => $"{post.Headers["webhook-id"]}")
                .Select(post => post.Text)
                .OrderBy(SymbolOf)
        );
        Assert.All(receiver.All("/desk"), post => new StandardWebhook(Secret).Verify(post.Text, post.Headers));
        Assert.Throws<StandardWebhooks.Diagnostics.WebhookVerificationException>(() =>
            new StandardWebhook(Secret).Verify("{}", receiver.All("/desk")[0].Headers)
        );
        Assert.DoesNotMatch($"whsec|{Secret[10..20]}|/desk", first.Errors + second.Errors);
    }

    [Fact]
    public void A_dead_subscriber_delays_no_other_and_what_it_missed_is_counted()
    {
        receiver.Answer = async (post, context) =>
        {
            await Task.Delay(
                post.Path.StartsWith("/dead", StringComparison.Ordinal) ? Timeout.Infinite : 0,
                context.RequestAborted
            );
            return 200;
        };
        var run = deployment
            .Run(
                "alerts",
                Config(
                    new
                    {
                        hung = new
                        {
                            url = receiver.Url + "/dead1",
                            secret = Secret,
                            timeout = "5m",
                        },
                        dead = new
                        {
                            url = receiver.Url + "/dead2",
                            secret = Secret,
                            timeout = "0.2s",
                            giveUpAfter = "3s",
                        },
                        alive = new
                        {
                            url = receiver.Url + "/alive",
                            secret = Secret,
                            symbols = "A*",
                            severities = "critical",
                        },
                    }
                )
            )
            .Ready();

        Raise("A1", 1);
        Raise("B1", 1);
        Raise("A1", 2, "info");
        Raise("A1", 1);
        Raise("A1", 3);

        Eventually.True(() =>
            receiver.All("/alive").Count == 2
            && run.Metric("""regime_deliveries_total{subscription="dead",outcome="given-up"}""") == 4
        );
        Assert.Equal(["A1:1", "A1:3"], receiver.All("/alive").Select(post => (string?)post.Json["id"]));
        Assert.Contains("Gave up delivering B1:1 to dead", run.Errors, StringComparison.Ordinal);
        Assert.Equal(5, run.Metric("""regime_delivery_backlog_records{subscription="hung"}"""));
    }

    [Fact]
    public void A_retry_waits_as_long_as_it_is_told_and_a_refused_message_holds_up_no_other()
    {
        receiver.Answer = (post, context) =>
        {
            context.Response.Headers.RetryAfter = receiver.All("/desk") is [] ? "3" : "0";
            return Task.FromResult(
                receiver.All("/desk") is [] ? 429
                : (string?)post.Json["id"] == "A:2" ? 400
                : 200
            );
        };
        deployment.Run("alerts", Config(new { desk = Webhook("/desk") })).Ready();

        Array.ForEach([1, 2, 3], sequence => Raise("A", sequence));
        Eventually.True(() => receiver.Accepted("/desk").Count == 2);

        var posts = receiver.All("/desk");
        Assert.Equal([429, 200, 400, 400, 400, 400, 400, 200], posts.Select(post => post.Status));
        Assert.True(posts[1].At - posts[0].At > TimeSpan.FromSeconds(2.9));
    }

    [Fact]
    public void An_added_subscription_gets_only_new_alerts_and_a_bad_edit_keeps_the_last_good_ones()
    {
        deployment.ExtraVariables["REGIME_SUBSCRIPTIONS__OLD_DESK__SECRET"] = Secret;
        var run = deployment
            .Run(
                "alerts",
                Config(new Dictionary<string, object> { ["old-desk"] = new { url = receiver.Url + "/old" } })
            )
            .Ready();
        Raise("A", 1);
        Eventually.True(() => receiver.All("/old").Count == 1);

        Config(new { added = Webhook("/added") });
        run.WaitForLog("Reloaded the config file");
        Config(
            new
            {
                added = new
                {
                    url = receiver.Url + "/wrong",
                    secret = Secret,
                    kinds = "cte-braech",
                },
            }
        );
        run.WaitForLog("'subscriptions:added:kinds' has 'cte-braech'");
        Raise("A", 2);

        Eventually.True(() => receiver.All("/added").Count > 0 && run.Metric("regime_config_valid") == 0);
        Assert.Equal("A:2", (string?)Assert.Single(receiver.All("/added")).Json["id"]);
        Assert.Single(receiver.All("/old"));
    }

    [Fact]
    public void Slack_gets_a_digest_when_a_market_turns_and_a_symbol_stays_text()
    {
        var config = Config(new { room = new { url = receiver.Url + "/slack", format = "slack" } });
        var run = deployment.Run("alerts", config).Ready();
        Raise("<!channel>", 1);
        Eventually.True(() => receiver.All("/slack").Count == 1);

        Enumerable.Range(0, 500).ToList().ForEach(i => Raise($"S{i}", 1, flush: false));
        Eventually.True(() =>
            run.Metric("""regime_deliveries_total{subscription="room",outcome="delivered"}""") == 501
        );

        var texts = receiver.All("/slack").ConvertAll(post => (string)post.Json["text"]!);
        Assert.Equal("[critical] &lt;!channel&gt; fell (1950-01-02 00:00:00 UTC)", texts[0]);
        Assert.InRange(texts.Count, 2, 5);
        Assert.Contains(texts, text => text.Contains(" alerts: ", StringComparison.Ordinal) && text.Length < 2000);
    }

    [Fact]
    public void A_feeds_malformed_trace_header_reaches_no_webhook()
    {
        const string Ids = "0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
        deployment
            .Run(
                "ingest,filter,alerts",
                ["--parameters", Market.Parameters, .. Config(new { desk = Webhook("/desk") })]
            )
            .Ready();

        deployment.Publisher.Send(
            Topic.Ticks,
            null,
            "A",
            """{"return":-0.3}"""u8.ToArray(),
            new() { { "traceparent", System.Text.Encoding.ASCII.GetBytes($"00\n{Ids}") } }
        );

        Eventually.True(() => receiver.All("/desk").Count > 0);
        Assert.Equal($"00-{Ids}", receiver.All("/desk")[0].Headers.TraceParent);
    }

    [Fact]
    public void A_quiet_feed_raises_an_alert_and_another_when_it_is_back()
    {
        var alerts = deployment.Listen(Topic.Alerts);
        var run = deployment
            .Run(
                "ingest,filter,alerts",
                "--config",
                scratch.Write("config.json", """{"symbols":[{"match":"FX*","heartbeat":"1s"}]}""")
            )
            .Ready();

        deployment.Send(new Tick("FX1", Market.Day(0)) { Return = 0 }, new Tick("OTHER", Market.Day(0)) { Return = 0 });
        alerts.WaitFor(1);
        Assert.Equal(1, run.Metric("regime_feed_stale"));
        deployment.Send(new Tick("FX1", Market.Day(1)) { Return = 0 });

        Assert.Equal(
            [("FX1", "stale-feed"), ("FX1", "feed-resumed")],
            alerts.WaitFor(2).Alerts.Take(2).Select(alert => (alert.Symbol, alert.Kind))
        );
        Schemas.Check("alert", alerts.Texts);
    }

    private object Webhook(string path) => new { url = receiver.Url + path, secret = Secret };

    private string[] Config(object subscriptions)
    {
        File.Move(
            scratch.Write("next.json", JsonSerializer.Serialize(new { subscriptions })),
            scratch["config.json"],
            overwrite: true
        );
        return ["--config", scratch["config.json"]];
    }

    private void Raise(string symbol, int sequence, string severity = "critical", bool flush = true)
    {
        var alert = AlertKind.CteBreach.Raise(
            symbol,
            new StateId(1, sequence),
            Market.Day(sequence),
            -0.1,
            -0.05,
            $"{symbol} fell"
        );
        deployment.Publisher.Send(
            new OutputRecord(Topic.Alerts, symbol, alert with { Id = $"{symbol}:{sequence}", Severity = severity })
        );
        if (flush)
        {
            deployment.Flush();
        }
    }
}
