using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using StandardWebhooks;
using StandardWebhooks.Diagnostics;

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
        var config = SubscribeDesk();
        deployment.Run("ingest,filter", "--parameters", Market.Parameters);
        var first = deployment.Run("alerts", config).Ready();
        string[] symbols = ["SPX", "BTC/USD", "日経 \"225\"."];
        var series = symbols.Select((symbol, seed) => Market.Returns(symbol, seed).Take(900));
        var ticks = series.SelectMany(returns => returns).OrderBy(tick => tick.Time).ToList();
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
        var delivered = receiver.Accepted("/desk").DistinctBy(post => $"{post.Headers["webhook-id"]}");

        // The sort is stable, so each symbol's alerts stay in the order in which they came.
        Assert.Equal(expected.OrderBy(SymbolOf), delivered.Select(post => post.Text).OrderBy(SymbolOf));

        var verifier = new StandardWebhook(Secret);
        var posts = receiver.All("/desk");
        Assert.All(posts, post => verifier.Verify(post.Text, post.Headers));
        Assert.Throws<WebhookVerificationException>(() => verifier.Verify("{}", posts[0].Headers));
        Assert.DoesNotMatch($"whsec|{Secret[10..20]}|/desk", first.Errors + second.Errors);
    }

    [Fact]
    public void A_dead_subscriber_delays_no_other_and_what_it_missed_is_counted()
    {
        receiver.Answer = async (post, context) =>
        {
            if (post.Path.StartsWith("/dead", StringComparison.Ordinal))
            {
                await Task.Delay(Timeout.Infinite, context.RequestAborted);
            }

            return 200;
        };
        var config = Subscribe(
            $$"""
            "hung": { {{Webhook("/dead1")}}, "timeout": "5m" },
            "dead": { {{Webhook("/dead2")}}, "timeout": "0.2s", "giveUpAfter": "3s" },
            "alive": { {{Webhook("/alive")}}, "symbols": "A*", "severities": "critical" }
            """
        );
        var run = deployment.Run("alerts", config).Ready();

        Raise("A1", 1);
        Raise("B1", 1);
        Raise("A1", 2, severity: "info");
        Raise("A1", 1);
        Raise("A1", 3);

        const string GivenUp = """regime_deliveries_total{subscription="dead",outcome="given-up"}""";
        Eventually.True(() => receiver.All("/alive").Count == 2 && run.Metric(GivenUp) == 4);
        Assert.Equal(["A1:1", "A1:3"], receiver.All("/alive").Select(IdOf));
        Assert.Contains("Gave up delivering B1:1 to dead", run.Errors, StringComparison.Ordinal);
        Assert.Equal(5, run.Metric("""regime_delivery_backlog_records{subscription="hung"}"""));
    }

    [Fact]
    public void A_retry_waits_as_long_as_it_is_told_and_a_refused_message_holds_up_no_other()
    {
        receiver.Answer = (post, context) =>
        {
            var isFirst = receiver.All("/desk").Count == 0;
            context.Response.Headers.RetryAfter = isFirst ? "3" : "0";
            if (isFirst)
            {
                return Task.FromResult(429);
            }

            return Task.FromResult(IdOf(post) == "A:2" ? 400 : 200);
        };
        deployment.Run("alerts", SubscribeDesk()).Ready();

        Raise("A", 1);
        Raise("A", 2);
        Raise("A", 3);
        Eventually.True(() => receiver.Accepted("/desk").Count == 2);

        var posts = receiver.All("/desk");
        Assert.Equal([429, 200, 400, 400, 400, 400, 400, 200], posts.Select(post => post.Status));
        Assert.True(posts[1].At - posts[0].At > TimeSpan.FromSeconds(2.9));
    }

    [Fact]
    public void An_added_subscription_gets_only_new_alerts_and_a_bad_edit_keeps_the_last_good_ones()
    {
        deployment.ExtraVariables["REGIME_SUBSCRIPTIONS__OLD_DESK__SECRET"] = Secret;
        var config = Subscribe($$""" "old-desk": { "url": "{{receiver.Url}}/old" } """);
        var run = deployment.Run("alerts", config).Ready();
        Raise("A", 1);
        Eventually.True(() => receiver.All("/old").Count == 1);

        Subscribe($$""" "added": { {{Webhook("/added")}} } """);
        run.WaitForLog("Reloaded the config file");
        Subscribe($$""" "added": { {{Webhook("/wrong")}}, "kinds": "cte-braech" } """);
        run.WaitForLog("'subscriptions:added:kinds' has 'cte-braech'");
        Raise("A", 2);

        Eventually.True(() => receiver.All("/added").Count > 0 && run.Metric("regime_config_valid") == 0);
        Assert.Equal("A:2", IdOf(Assert.Single(receiver.All("/added"))));
        Assert.Single(receiver.All("/old"));
    }

    [Fact]
    public void Slack_gets_a_digest_when_a_market_turns_and_a_symbol_stays_text()
    {
        var config = Subscribe($$""" "room": { "url": "{{receiver.Url}}/slack", "format": "slack" } """);
        var run = deployment.Run("alerts", config).Ready();
        Raise("<!channel>", 1);
        Eventually.True(() => receiver.All("/slack").Count == 1);

        for (var symbol = 0; symbol < 500; symbol++)
        {
            Enqueue($"S{symbol}", sequence: 1);
        }

        const string Delivered = """regime_deliveries_total{subscription="room",outcome="delivered"}""";
        Eventually.True(() => run.Metric(Delivered) == 501);

        var texts = receiver.All("/slack").ConvertAll(post => (string)post.Json["text"]!);
        Assert.Equal("[critical] &lt;!channel&gt; fell (1950-01-02 00:00:00 UTC)", texts[0]);
        Assert.InRange(texts.Count, 2, 5);
        Assert.Contains(texts, text => text.Contains(" alerts: ", StringComparison.Ordinal) && text.Length < 2000);
    }

    [Fact]
    public void A_feeds_malformed_trace_header_reaches_no_webhook()
    {
        const string Ids = "0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
        deployment.Run("ingest,filter,alerts", ["--parameters", Market.Parameters, .. SubscribeDesk()]).Ready();
        var headers = new Headers { { "traceparent", Encoding.ASCII.GetBytes($"00\n{Ids}") } };

        deployment.Publisher.Send(Topic.Ticks, partition: null, "A", """{"return":-0.3}"""u8.ToArray(), headers);

        Eventually.True(() => receiver.All("/desk").Count > 0);
        Assert.Equal($"00-{Ids}", receiver.All("/desk")[0].Headers.TraceParent);
    }

    [Fact]
    public void A_quiet_feed_raises_an_alert_and_another_when_it_is_back()
    {
        var alerts = deployment.Listen(Topic.Alerts);
        var config = scratch.Write("config.json", """{"symbols":[{"match":"FX*","heartbeat":"1s"}]}""");
        var run = deployment.Run("ingest,filter,alerts", "--config", config).Ready();

        deployment.Send(Market.Return("FX1", day: 0, 0), Market.Return("OTHER", day: 0, 0));
        alerts.WaitFor(1);
        Assert.Equal(1, run.Metric("regime_feed_stale"));
        deployment.Send(Market.Return("FX1", day: 1, 0));

        Assert.Equal(
            [("FX1", "stale-feed"), ("FX1", "feed-resumed")],
            alerts.WaitFor(2).Alerts.Take(2).Select(alert => (alert.Symbol, alert.Kind))
        );
        Schemas.Check("alert", alerts.Texts);
    }

    private static string? SymbolOf(string alert) => JsonElement.Parse(alert).GetProperty("symbol").GetString();

    private static string? IdOf(Post post) => (string?)post.Json["id"];

    /// <summary>The JSON members that every webhook needs.</summary>
    private string Webhook(string path) => $""" "url": "{receiver.Url}{path}", "secret": "{Secret}" """;

    private string[] SubscribeDesk() => Subscribe($$""" "desk": { {{Webhook("/desk")}} } """);

    /// <summary>Writes a config file with these subscriptions, and gives the arguments that name it.</summary>
    private string[] Subscribe(string subscriptions)
    {
        // The file is replaced in one step, so that a running monitor never reads half of it.
        var next = scratch.Write("next.json", $$"""{ "subscriptions": { {{subscriptions}} } }""");
        File.Move(next, scratch["config.json"], overwrite: true);
        return ["--config", scratch["config.json"]];
    }

    /// <summary>Publishes an alert whose id is <c>symbol:sequence</c>, and waits until the broker has it.</summary>
    private void Raise(string symbol, int sequence, string severity = "critical")
    {
        Enqueue(symbol, sequence, severity);
        deployment.Flush();
    }

    private void Enqueue(string symbol, int sequence, string severity = "critical")
    {
        var state = new StateId(Epoch: 1, sequence);
        var breach = AlertKind.CteBreach.Raise(symbol, state, Market.Day(sequence), -0.1, -0.05, $"{symbol} fell");
        var alert = breach with { Id = $"{symbol}:{sequence}", Severity = severity };
        deployment.Publisher.Send(new OutputRecord(Topic.Alerts, symbol, alert));
    }
}
