using System.Text.Json.Nodes;
using static RegimeMonitor.EndToEnd.Tests.Deploy.DeployFiles;

namespace RegimeMonitor.EndToEnd.Tests.Deploy;

/// <summary>What can be checked of docker-compose.yml without a container engine.</summary>
public sealed class ComposeTests
{
    private readonly Dictionary<string, JsonNode> services = ReadServices();

    [Fact]
    public void Images_are_pinned_ports_are_on_loopback_and_mounted_folders_exist()
    {
        Assert.All(services.Values, service =>
        {
            var ports = Texts(service["ports"]);
            Assert.All(ports, port => Assert.StartsWith("127.0.0.1:", port, StringComparison.Ordinal));

            var sources = Texts(service["volumes"]).Select(volume => volume.Split(':')[0]);
            var mountedFolders = sources.Where(source => source.StartsWith('.'));
            Assert.All(mountedFolders, folder => Assert.NotEmpty(Directory.GetFileSystemEntries(At(folder))));

            if (service["image"] is { } image)
            {
                Assert.Matches(@":v?\d+\.\d+\.\d+$", $"{image}");
                Assert.NotNull(service["healthcheck"]);
            }
        });
    }

    [Fact]
    public void Each_services_command_and_environment_start_the_program_and_together_they_show_the_demo()
    {
        using var broker = new Cli(["broker"]);
        using var deployment = new Deployment(brokers: broker.Line(":"));
        var ours = services.Where(service => service.Value["build"] is not null);

        var running = ours.ToDictionary(service => service.Key, service => StartOnLoopback(service.Value, deployment));

        var scraped = ScrapedServices();
        Assert.Equal([.. scraped, "demo-feed"], running.Keys);
        Assert.All(scraped, stage =>
            Assert.Equal(1, running[stage].Ready().Metric($$"""regime_stage_ready{stage="{{stage}}"}"""))
        );

        var web = running["web"];
        Eventually.True(() => web.Api("/api/symbols").Items().Count(state => $"{state["status"]}" == "ready") == 5);
        Assert.All(running.Values, service =>
            Assert.DoesNotContain("not a setting", service.Errors, StringComparison.Ordinal)
        );

        string[] healthCheck = [At("deploy/healthcheck"), $"{new Uri(web.Url).Port}"];
        Eventually.True(() => new Child("bash", healthCheck).ExitCode == 0);
        broker.Kill();
        Eventually.True(() => new Child("bash", healthCheck).ExitCode == 1);
    }

    [Fact]
    public void The_grafana_dashboards_follow_its_linters_rules()
    {
        Assert.All(Dashboards(), dashboard =>
        {
            var variables = dashboard["templating"]!["list"].Items().Select(variable => $"{variable["name"]}");
            Assert.Equal(["datasource", "job", "instance"], variables.Take(3));
            Assert.All(dashboard["panels"].Items(), AssertFollowsTheLinter);
        });
    }

    private static Dictionary<string, JsonNode> ReadServices()
    {
        var services = Yaml("docker-compose.yml")["services"]!.AsObject();
        return services.ToDictionary(service => service.Key, service => service.Value!);
    }

    private static List<string> Texts(JsonNode? array) => [.. array.Items().Select(item => $"{item}")];

    private static List<string> ScrapedServices()
    {
        var job = Yaml("deploy/prometheus/prometheus.yml")["scrape_configs"]![0]!;
        return Texts(job["dns_sd_configs"]![0]!["names"]);
    }

    /// <summary>Runs a service's command with this machine's addresses and paths for the container's.</summary>
    private static Cli StartOnLoopback(JsonNode service, Deployment deployment)
    {
        var mount = Texts(service["volumes"])[0].Split(':');
        var folderHere = At(mount[0]);
        var folderInContainer = mount[1];
        var environment = new Dictionary<string, string>();
        foreach (var (name, value) in service["environment"]!.AsObject())
        {
            environment[name] = $"{value}"
                .Replace("kafka:19092", deployment.Cluster.Brokers, StringComparison.Ordinal)
                .Replace("0.0.0.0:5080", "127.0.0.1:0", StringComparison.Ordinal)
                .Replace(folderInContainer, folderHere, StringComparison.Ordinal);
        }

        return deployment.Own(new Cli(Texts(service["command"]), environment: environment));
    }

    private static void AssertFollowsTheLinter(JsonNode panel)
    {
        Assert.Equal("${datasource}", $"{panel["datasource"]!["uid"]}");
        Assert.NotEmpty($"{panel["title"]}");
        Assert.NotEmpty($"{panel["description"]}");
        Assert.NotEmpty($"{panel["fieldConfig"]!["defaults"]!["unit"]}");

        // A query has no fixed range such as [5m], and selects by the dashboard's job and instance.
        const string Query = """^(?!.*\[\d).*job=~"\$job", instance=~"\$instance""";
        Assert.All(panel["targets"].Items(), target => Assert.Matches(Query, $"{target["expr"]}"));
    }
}
