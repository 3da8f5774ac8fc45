using System.Text.Json.Nodes;
using static RegimeMonitor.EndToEnd.Tests.Deploy.DeployFiles;

namespace RegimeMonitor.EndToEnd.Tests.Deploy;

/// <summary>
/// Prometheus and Alertmanager, run from the files of deploy/ with loopback addresses in place of the containers'.
/// </summary>
internal sealed class Monitoring(Deployment deployment, Scratch scratch)
{
    private readonly string prometheus = Loopback.FreeAddress();
    private readonly string alertmanager = Loopback.FreeAddress();

    /// <summary>Starts both, so that the monitor is scraped and its alerts reach the pager.</summary>
    public void Start(Cli monitor, Receiver pager)
    {
        StartAlertmanager(pager);
        StartPrometheus(monitor);
    }

    /// <summary>The samples that a query gives now. There are none while Prometheus is still starting.</summary>
    public List<JsonNode> Query(string query)
    {
        var (status, body) = Loopback.Get($"http://{prometheus}/api/v1/query?query={Uri.EscapeDataString(query)}");
        return status == 200 ? [.. JsonNode.Parse(body)!["data"]!["result"].Items()] : [];
    }

    private void StartAlertmanager(Receiver pager)
    {
        var deployed = File.ReadAllText(At("deploy/alertmanager/alertmanager.yml"));
        var config = deployed.Replace("http://pager.invalid", pager.Url, StringComparison.Ordinal);
        string[] arguments =
        [
            $"--config.file={scratch.Write("alertmanager.yml", config)}",
            $"--storage.path={scratch["alertmanager"]}",
            $"--web.listen-address={alertmanager}",
            "--cluster.listen-address=",
        ];
        deployment.Own(new Child(Child.Tool("prometheus-alertmanager"), arguments));
        Eventually.True(() => Loopback.Get($"http://{alertmanager}/-/ready").Status == 200);
    }

    private void StartPrometheus(Cli monitor)
    {
        string[] arguments =
        [
            $"--config.file={scratch.Write("prometheus.yml", PrometheusConfig(monitor).ToJsonString())}",
            $"--storage.tsdb.path={scratch["prometheus"]}",
            $"--web.listen-address={prometheus}",
        ];
        deployment.Own(new Child(Child.Tool("prometheus"), arguments));
    }

    private JsonNode PrometheusConfig(Cli monitor)
    {
        var config = Yaml("deploy/prometheus/prometheus.yml");
        var ruleFiles = config["rule_files"]!;
        ruleFiles[0] = At($"deploy/prometheus/{ruleFiles[0]}");
        config["alerting"]!["alertmanagers"]![0]!["static_configs"]![0]!["targets"]![0] = alertmanager;

        var job = config["scrape_configs"]![0]!.AsObject();
        Assert.True(job.Remove("dns_sd_configs"));
        job["static_configs"] = JsonNode.Parse($$"""[{"targets":["{{new Uri(monitor.Url).Authority}}"]}]""");
        return config;
    }
}
