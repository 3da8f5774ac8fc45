using System.Globalization;
using System.Text.RegularExpressions;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>The README's commands, as typed. scripts/check-packages runs those that begin with dotnet.</summary>
public sealed partial class ReadmeTests
{
    private static readonly string[] Pages =
    [
        Path.Combine(Repository.Root, "README.md"),
        .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md"),
    ];

    [Fact]
    public void Its_commands_lead_from_a_file_of_prices_to_a_live_state()
    {
        Child.Tool("kcat");
        using var scratch = new Scratch();
        using var deployment = new Deployment();
        Assert.SkipWhen(deployment.FaultsIfAny is null, "uses the default topics");
        scratch.Write(
            "prices.csv",
            "Date,Close\n"
                + string.Concat(
                    Market
                        .Prices("")
                        .Take(2800)
                        .Select(tick =>
                            string.Create(CultureInfo.InvariantCulture, $"{tick.Time:yyyy-MM-dd},{tick.Price}\n")
                        )
                )
        );
        var variables = new Dictionary<string, string>
        {
            ["PATH"] = $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}",
            ["REGIME_URLS"] = "http://127.0.0.1:0",
        };
        var (fits, states) = (deployment.Listen(Topic.Parameters), deployment.Listen(Topic.States));
        var commands = File.ReadLines(Pages[0])
            .Where(line =>
                line.StartsWith("regime-monitor ", StringComparison.Ordinal)
                || line.StartsWith("echo ", StringComparison.Ordinal)
            )
            .ToList();
        Assert.InRange(commands.Count, 7, 20);

        foreach (
            var command in commands.Select(line =>
                line.Replace("localhost:9092", deployment.Cluster.Brokers, StringComparison.Ordinal)
            )
        )
        {
            var child = deployment.Own(
                new Child(
                    "bash",
                    ["-c", $"cd '{scratch.Folder}' && {(command.StartsWith('r') ? "exec " : "")}{command}"],
                    environment: variables
                )
            );
            _ = command.Split(' ')[1] switch
            {
                "run" => child.Line("HTTP: "),
                "watch" => child.Line("SPX"),
                "replay" => (child.Succeeds(), fits.WaitFor(1)),
                _ => (object)child.Succeeds(),
            };
        }

        Assert.True(
            states.WaitFor(2800).States[^1] is { Symbol: "SPX", Sequence: 2800, IsReady: true, History: false }
        );
    }

    [Fact]
    public void Every_link_in_the_manual_leads_somewhere() =>
        Assert.All(Pages, page => Assert.All(Link().Matches(File.ReadAllText(page)), link =>
            {
                var target = link.Groups["path"].Value is ""
                    ? page
                    : Path.Combine(Path.GetDirectoryName(page)!, link.Groups["path"].Value);
                Assert.True(Path.Exists(target));
                if (link.Groups["anchor"].Success)
                {
                    Assert.Contains(
                        link.Groups["anchor"].Value,
                        File.ReadLines(target)
                            .Where(line => line.StartsWith('#'))
                            .Select(line =>
                                line.TrimStart('#', ' ')
                                    .Replace(",", "", StringComparison.Ordinal)
                                    .Replace(' ', '-')
                                    .ToLowerInvariant()
                            )
                    );
                }
            }));

    [GeneratedRegex(@"\]\((?<path>[\w./-]*)(#(?<anchor>[\w-]+))?\)")]
    private static partial Regex Link();
}
