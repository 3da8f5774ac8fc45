using System.Text.Json.Nodes;
using static RegimeMonitor.EndToEnd.Tests.Deploy.DeployFiles;

namespace RegimeMonitor.EndToEnd.Tests.Deploy;

/// <summary>What can be checked of docker-compose.yml without a container engine.</summary>
public sealed class ComposeTests
{
    private readonly Dictionary<string, JsonNode> services = Yaml("docker-compose.yml")["services"]!
        .AsObject()
        .ToDictionary(service => service.Key, service => service.Value!);

    [Fact]
    public void Images_are_pinned_ports_are_on_loopback_and_mounted_folders_exist() =>
        Assert.All(services.Values, service =>
        {
            Assert.All(service["ports"].Items(), port =>
                Assert.StartsWith("127.0.0.1:", $"{port}", StringComparison.Ordinal)
            );
            Assert.All(
                service["volumes"]
                    .Items()
                    .Select(volume => $"{volume}".Split(':')[0])
                    .Where(source => source[0] == '.'),
                source => Assert.NotEmpty(Directory.GetFileSystemEntries(At(source)))
            );
            if (service["image"] is { } image)
            {
                Assert.Matches(@":v?\d+\.\d+\.\d+$", $"{image}");
                Assert.NotNull(service["healthcheck"]);
            }
        });

    [Fact]
    public void Each_services_command_and_environment_start_the_program_and_together_they_show_the_demo()
    {
        using var broker = new Cli(["broker"]);
        using var deployment = new Deployment(brokers: broker.Line(":"));
        Cli Start(JsonNode service)
        {
            var mount = $"{service["volumes"]![0]}".Split(':');
            var environment = service["environment"]!
                .AsObject()
                .ToDictionary(
                    variable => variable.Key,
                    variable =>
                        $"{variable.Value}"
                            .Replace("kafka:19092", deployment.Cluster.Brokers, StringComparison.Ordinal)
                            .Replace("0.0.0.0:5080", "127.0.0.1:0", StringComparison.Ordinal)
                            .Replace(mount[1], At(mount[0]), StringComparison.Ordinal)
                );
            return deployment.Own(
                new Cli(service["command"].Items().Select(word => $"{word}"), environment: environment)
            );
        }

        var running = services
            .Where(service => service.Value["build"] is not null)
            .ToDictionary(service => service.Key, service => Start(service.Value));
        var scraped = Yaml("deploy/prometheus/prometheus.yml")["scrape_configs"]![0]!["dns_sd_configs"]![0]!
            ["names"]
            .Items()
            .Select(name => $"{name}")
            .ToList();

        Assert.Equal([.. scraped, "demo-feed"], running.Keys);
        Assert.All(scraped, stage =>
            Assert.Equal(1, running[stage].Ready().Metric($$"""regime_stage_ready{stage="{{stage}}"}"""))
        );
        Eventually.True(() =>
            running["web"].Api("/api/symbols").Items().Count(state => $"{state["status"]}" == "ready") == 5
        );
        Assert.All(running.Values, service =>
            Assert.DoesNotContain("not a setting", service.Errors, StringComparison.Ordinal)
        );

        string[] healthCheck = [At("deploy/healthcheck"), $"{new Uri(running["web"].Url).Port}"];
        Eventually.True(() => new Child("bash", healthCheck).ExitCode == 0);
        broker.Kill();
        Eventually.True(() => new Child("bash", healthCheck).ExitCode == 1);
    }

    [Fact]
    public void The_grafana_dashboards_follow_its_linters_rules() => Assert.All(Dashboards(), dashboard =>
        {
            Assert.Equal(
                ["datasource", "job", "instance"],
                dashboard["templating"]!["list"].Items().Take(3).Select(variable => $"{variable["name"]}")
            );
            Assert.All(dashboard["panels"].Items(), panel =>
            {
                Assert.Equal("${datasource}", $"{panel["datasource"]!["uid"]}");
                Assert.All([panel["title"], panel["description"], panel["fieldConfig"]!["defaults"]!["unit"]], text =>
                    Assert.NotEmpty($"{text}")
                );
                Assert.All(panel["targets"].Items(), target =>
                    Assert.Matches("""^(?!.*\[\d).*job=~"\$job", instance=~"\$instance""", $"{target["expr"]}")
                );
            });
        });
}
