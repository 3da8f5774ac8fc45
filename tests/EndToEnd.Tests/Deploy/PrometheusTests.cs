using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static RegimeMonitor.EndToEnd.Tests.Deploy.DeployFiles;

namespace RegimeMonitor.EndToEnd.Tests.Deploy;

public sealed partial class PrometheusTests
{
    [Fact]
    public void The_configuration_is_valid_and_every_rule_has_a_passing_case_and_a_line_in_the_runbook()
    {
        new Child(Child.Tool("promtool"), ["check", "config", At("deploy/prometheus/prometheus.yml")]).Succeeds();
        new Child(Child.Tool("promtool"), ["test", "rules", .. In("deploy/prometheus/tests")]).Succeeds();
        new Child(
            Child.Tool("amtool"),
            [
                "config",
                "routes",
                "test",
                "--config.file",
                At("deploy/alertmanager/alertmanager.yml"),
                "--verify.receivers",
                "operations",
                "team=operations",
            ]
        ).Succeeds();

        var rules = In("deploy/prometheus/rules")
            .SelectMany(file => Yaml(file)["groups"].Items())
            .SelectMany(group => group["rules"].Items())
            .Select(rule => $"{rule["alert"]}")
            .Order();
        var firing = In("deploy/prometheus/tests")
            .SelectMany(file => Yaml(file)["tests"].Items())
            .SelectMany(test => test["alert_rule_test"].Items())
            .Where(check => check["exp_alerts"].Items().Any());
        Assert.Equal(rules, firing.Select(check => $"{check["alertname"]}").Distinct().Order());
        Assert.All(rules, rule =>
            Assert.Contains($"| `{rule}` |", File.ReadAllText(At("docs/monitoring.md")), StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_crash_pages_the_desk_and_every_grafana_query_has_data()
    {
        var promtool = Child.Tool("promtool");
        using var scratch = new Scratch();
        using var pager = new Receiver();
        using var deployment = new Deployment();
        var config = JsonSerializer.Serialize(
            new { heartbeat = "1h", subscriptions = new { room = new { url = pager.Url, format = "slack" } } }
        );
        var run = deployment
            .Run(
                "ingest,filter,recalibrate,alerts,web",
                "--parameters",
                Market.Parameters,
                "--config",
                scratch.Write("config.json", config)
            )
            .Ready();

        // This symbol's series is already at 1 when Prometheus first sees it.
        deployment.Send(new Tick("EARLY\"\\", Market.Day(0)) { Return = -0.3 });
        deployment.Settle("ingest,filter,alerts");
        var prometheus = StartPrometheus(deployment, scratch, run, pager);
        List<JsonNode> Query(string query) =>
            Loopback.Get($"{prometheus}/api/v1/query?query={Uri.EscapeDataString(query)}") is (200, var body)
                ? [.. JsonNode.Parse(body)!["data"]!["result"].Items()]
                : [];

        deployment.Send(
            Enumerable
                .Range(0, 100)
                .Select(day => new Tick("SPX", Market.Day(day)) { Return = day % 2 == 0 ? 0.003 : -0.003 })
        );
        Eventually.True(() => Query("""regime_alerts_total{symbol="SPX"} == 0""").Count == AlertKind.All.Count);
        deployment.Send(
            new Tick("SPX", Market.Day(100)) { Return = -0.2 },
            new Tick("SPX", Market.Day(101)) { Return = 0.06 }
        );
        deployment.Send(Market.Returns("BACKFILL").Take(600).Select(tick => tick with { History = true }));

        HashSet<string> Paged() =>
            [
                .. pager
                    .All("/desk")
                    .SelectMany(post => post.Json["alerts"].Items())
                    .Select(alert => $"{alert["labels"]!["alertname"]} {alert["labels"]!["symbol"]}"),
            ];
        Eventually.True(
            () =>
                Paged()
                    .IsSupersetOf([
                        "RegimeCteBreach SPX",
                        "RegimeHighVolatilityEntry SPX",
                        "RegimeCteBreach EARLY\"\\",
                    ]),
            () => string.Join('\n', Paged())
        );

        foreach (
            var query in Dashboards()
                .SelectMany(dashboard => dashboard["panels"].Items())
                .SelectMany(panel => panel["targets"].Items())
                .Select(target => $"{target["expr"]}")
        )
        {
            Eventually.True(
                () => Query(Expand(query)).Exists(sample => $"{sample["value"]![1]}" != "NaN"),
                () => query
            );
        }

        Assert.All(
            Dashboards()
                .SelectMany(dashboard => dashboard["templating"]!["list"].Items())
                .Where(variable => $"{variable["type"]}" == "query"),
            variable =>
                Assert.NotEmpty(
                    Query(Expand(LabelValues().Replace($"{variable["query"]}", "count by ($2) ($1)")))[0][
                        "metric"
                    ]!.AsObject()
                )
        );
        Assert.DoesNotContain(Paged(), page => page.EndsWith("BACKFILL", StringComparison.Ordinal));
        new Child(promtool, ["check", "metrics"], run.Get("/metrics").Body).Succeeds();
        Assert.All(MetricName().Matches(run.Get("/metrics").Body), name =>
            Assert.Contains($"`{name.Value}", File.ReadAllText(At("docs/monitoring.md")), StringComparison.Ordinal)
        );
    }

    private static string Expand(string query) =>
        Variable()
            .Replace(query, name => name.Value switch
                {
                    "$job" or "$instance" => ".+",
                    "$symbol" => "SPX",
                    "$__rate_interval" or "$__range" => "5m",
                    _ => throw new InvalidOperationException($"{name.Value} is no variable of the dashboards."),
                });

    /// <summary>Runs the files of deploy/ with loopback addresses in place of the containers'.</summary>
    private static string StartPrometheus(Deployment deployment, Scratch scratch, Cli monitor, Receiver pager)
    {
        var (prometheus, alertmanager) = (Loopback.FreeAddress(), Loopback.FreeAddress());
        var routing = File.ReadAllText(At("deploy/alertmanager/alertmanager.yml"))
            .Replace("http://pager.invalid", pager.Url, StringComparison.Ordinal);
        var scraping = Yaml("deploy/prometheus/prometheus.yml");
        scraping["rule_files"]![0] = At($"deploy/prometheus/{scraping["rule_files"]![0]}");
        scraping["alerting"]!["alertmanagers"]![0]!["static_configs"]![0]!["targets"]![0] = alertmanager;
        Assert.True(scraping["scrape_configs"]![0]!.AsObject().Remove("dns_sd_configs"));
        scraping["scrape_configs"]![0]!["static_configs"] = JsonNode.Parse(
            $$"""[{"targets":["{{new Uri(monitor.Url).Authority}}"]}]"""
        );

        deployment.Own(
            new Child(
                Child.Tool("prometheus-alertmanager"),
                [
                    $"--config.file={scratch.Write("alertmanager.yml", routing)}",
                    $"--storage.path={scratch["alertmanager"]}",
                    $"--web.listen-address={alertmanager}",
                    "--cluster.listen-address=",
                ]
            )
        );
        Eventually.True(() => Loopback.Get($"http://{alertmanager}/-/ready").Status == 200);
        deployment.Own(
            new Child(
                Child.Tool("prometheus"),
                [
                    $"--config.file={scratch.Write("prometheus.yml", scraping.ToJsonString())}",
                    $"--storage.tsdb.path={scratch["prometheus"]}",
                    $"--web.listen-address={prometheus}",
                ]
            )
        );
        return $"http://{prometheus}";
    }

    [GeneratedRegex(@"\$\w+")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^label_values\((.*), (\w+)\)$")]
    private static partial Regex LabelValues();

    [GeneratedRegex(@"(?<=# TYPE )\w+")]
    private static partial Regex MetricName();
}
