using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static RegimeMonitor.EndToEnd.Tests.Deploy.DeployFiles;

namespace RegimeMonitor.EndToEnd.Tests.Deploy;

public sealed partial class PrometheusTests
{
    private static readonly string Runbook = File.ReadAllText(At("docs/monitoring.md"));

    [Fact]
    public void The_configuration_is_valid_and_every_rule_has_a_passing_case_and_a_line_in_the_runbook()
    {
        RunTool("promtool", ["check", "config", At("deploy/prometheus/prometheus.yml")]);
        RunTool("promtool", ["test", "rules", .. In("deploy/prometheus/tests")]);
        var routeTest = Cli.Words("config routes test --verify.receivers operations team=operations");
        RunTool("amtool", [.. routeTest, "--config.file", At("deploy/alertmanager/alertmanager.yml")]);

        var rules = RuleNames().Order().ToList();
        Assert.Equal(rules, RulesThatFireInATest().Distinct().Order());
        Assert.All(rules, rule => Assert.Contains($"| `{rule}` |", Runbook, StringComparison.Ordinal));
    }

    [Fact]
    public void A_crash_pages_the_desk_and_every_grafana_query_has_data()
    {
        const string Early = "EARLY\"\\";
        Child.Tool("promtool");
        using var scratch = new Scratch();
        using var pager = new Receiver();
        using var deployment = new Deployment();
        var room = new { url = pager.Url, format = "slack" };
        var config = JsonSerializer.Serialize(new { heartbeat = "1h", subscriptions = new { room } });
        string[] arguments = ["--parameters", Market.Parameters, "--config", scratch.Write("config.json", config)];
        var run = deployment.Run("ingest,filter,recalibrate,alerts,web", arguments).Ready();

        // This symbol's count of alerts is already at 1 when Prometheus first sees it.
        deployment.Send(Market.Return(Early, day: 0, -0.3));
        deployment.Settle("ingest,filter,alerts");
        var monitoring = new Monitoring(deployment, scratch);
        monitoring.Start(run, pager);

        // Prometheus sees this symbol calm, with every count at 0, before it crashes.
        const string CalmCounts = """regime_alerts_total{symbol="SPX"} == 0""";
        deployment.Send(Enumerable.Range(0, 100).Select(CalmDay));
        Eventually.True(() => monitoring.Query(CalmCounts).Count == AlertKind.All.Count);
        deployment.Send(Market.Return("SPX", day: 100, -0.2), Market.Return("SPX", day: 101, 0.06));
        deployment.Send(Market.Returns("BACKFILL").Take(600).Select(tick => tick with { History = true }));

        string[] expected = ["RegimeCteBreach SPX", "RegimeHighVolatilityEntry SPX", $"RegimeCteBreach {Early}"];
        Eventually.True(() => Pages(pager).IsSupersetOf(expected), () => string.Join('\n', Pages(pager)));
        WaitUntilEveryPanelHasData(monitoring);
        AssertEveryVariableHasValues(monitoring);
        Assert.DoesNotContain(Pages(pager), page => page.EndsWith("BACKFILL", StringComparison.Ordinal));
        AssertValidAndDocumented(run.Get("/metrics").Body);
    }

    private static void RunTool(string name, string[] arguments, string? input = null)
    {
        using var tool = new Child(Child.Tool(name), arguments, input);
        tool.Succeeds();
    }

    private static IEnumerable<string> RuleNames() =>
        from file in In("deploy/prometheus/rules")
        from ruleGroup in Yaml(file)["groups"].Items()
        from rule in ruleGroup["rules"].Items()
        select $"{rule["alert"]}";

    private static IEnumerable<string> RulesThatFireInATest() =>
        from file in In("deploy/prometheus/tests")
        from test in Yaml(file)["tests"].Items()
        from check in test["alert_rule_test"].Items()
        where check["exp_alerts"].Items().Any()
        select $"{check["alertname"]}";

    private static Tick CalmDay(int day) => Market.Return("SPX", day, day % 2 == 0 ? 0.003 : -0.003);

    /// <summary>The rule and the symbol of each alert that has reached the desk.</summary>
    private static HashSet<string> Pages(Receiver pager)
    {
        var alerts = pager.All("/desk").SelectMany(post => post.Json["alerts"].Items());
        return [.. alerts.Select(alert => $"{alert["labels"]!["alertname"]} {alert["labels"]!["symbol"]}")];
    }

    private static void WaitUntilEveryPanelHasData(Monitoring monitoring)
    {
        var queries =
            from dashboard in Dashboards()
            from panel in dashboard["panels"].Items()
            from target in panel["targets"].Items()
            select $"{target["expr"]}";
        foreach (var query in queries)
        {
            Eventually.True(() => monitoring.Query(Expand(query)).Exists(IsANumber), () => query);
        }

        static bool IsANumber(JsonNode sample) => $"{sample["value"]![1]}" != "NaN";
    }

    private static void AssertEveryVariableHasValues(Monitoring monitoring)
    {
        var variables = Dashboards().SelectMany(dashboard => dashboard["templating"]!["list"].Items());
        Assert.All(variables.Where(variable => $"{variable["type"]}" == "query"), variable =>
        {
            // Prometheus does not know Grafana's label_values, but a count by that label finds the same values.
            var query = LabelValues().Replace($"{variable["query"]}", "count by ($2) ($1)");
            var labels = monitoring.Query(Expand(query))[0]["metric"]!.AsObject();
            Assert.NotEmpty(labels);
        });
    }

    private static void AssertValidAndDocumented(string metrics)
    {
        RunTool("promtool", ["check", "metrics"], input: metrics);
        var names = MetricName().Matches(metrics);
        Assert.All(names, name => Assert.Contains($"`{name.Value}", Runbook, StringComparison.Ordinal));
    }

    /// <summary>Fills in a dashboard's variables, as Grafana would.</summary>
    private static string Expand(string query) => Variable().Replace(query, ValueOf);

    private static string ValueOf(Match variable) =>
        variable.Value switch
        {
            "$job" or "$instance" => ".+",
            "$symbol" => "SPX",
            "$__rate_interval" or "$__range" => "5m",
            _ => throw new InvalidOperationException($"{variable.Value} is no variable of the dashboards."),
        };

    [GeneratedRegex(@"\$\w+")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^label_values\((.*), (\w+)\)$")]
    private static partial Regex LabelValues();

    [GeneratedRegex(@"(?<=# TYPE )\w+")]
    private static partial Regex MetricName();
}
