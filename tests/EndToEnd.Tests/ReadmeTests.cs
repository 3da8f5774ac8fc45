using System.Text.RegularExpressions;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>The README's commands, as typed. scripts/check-packages runs those that begin with dotnet.</summary>
public sealed partial class ReadmeTests
{
    private static readonly string Readme = Path.Combine(Repository.Root, "README.md");
    private static readonly string Contributing = Path.Combine(Repository.Root, "CONTRIBUTING.md");
    private static readonly string[] Docs = Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md");

    [Fact]
    public void Its_commands_lead_from_a_file_of_prices_to_a_live_state()
    {
        const int Prices = 2800;
        Child.Tool("kcat");
        using var scratch = new Scratch();
        using var deployment = new Deployment();
        Assert.SkipWhen(deployment.FaultsIfAny is null, "uses the default topics");
        scratch.Write("prices.csv", Market.Csv("Date,Close", Market.Prices("").Take(Prices)));
        var states = deployment.Listen(Topic.States);
        var commands = File.ReadLines(Readme).Where(line => IsOurCommand(line) || IsEcho(line)).ToList();
        Assert.InRange(commands.Count, 7, 20);

        foreach (var typed in commands)
        {
            var command = typed.Replace("localhost:9092", deployment.Cluster.Brokers, StringComparison.Ordinal);
            var shell = deployment.Own(StartShell(command, scratch.Folder));
            WaitAsAUserWould(command, shell);
        }

        var last = states.WaitFor(Prices).States[^1];
        Assert.True(last is { Symbol: "SPX", Sequence: Prices, IsReady: true, History: false });
    }

    [Fact]
    public void Every_link_in_the_manual_leads_somewhere()
    {
        Assert.All([Readme, Contributing, .. Docs], page =>
        {
            var links = Link().Matches(File.ReadAllText(page));
            Assert.All(links, link => AssertLeadsSomewhere(page, link));
        });
    }

    private static bool IsOurCommand(string line) => line.StartsWith("regime-monitor ", StringComparison.Ordinal);

    private static bool IsEcho(string line) => line.StartsWith("echo ", StringComparison.Ordinal);

    private static Child StartShell(string command, string folder)
    {
        var variables = new Dictionary<string, string>
        {
            ["PATH"] = $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}",
            ["REGIME_URLS"] = Loopback.AnyPort,
        };

        // With exec the command takes the shell's place, so that killing the shell ends a command that runs on.
        var script = IsOurCommand(command) ? $"exec {command}" : command;
        return new Child("bash", ["-c", $"cd '{folder}' && {script}"], environment: variables);
    }

    private static void WaitAsAUserWould(string command, Child shell)
    {
        switch (command.Split(' ')[1])
        {
            case "run":
                shell.Line("HTTP: ");
                break;
            case "watch":
                shell.Line("SPX");
                break;
            default:
                shell.Succeeds();
                break;
        }
    }

    private static void AssertLeadsSomewhere(string page, Match link)
    {
        var path = link.Groups["path"].Value;
        var target = path == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, path);
        Assert.True(Path.Exists(target));

        var anchor = link.Groups["anchor"];
        if (anchor.Success)
        {
            var headings = File.ReadLines(target).Where(line => line.StartsWith('#'));
            Assert.Contains(anchor.Value, headings.Select(AnchorOf));
        }
    }

    private static string AnchorOf(string heading) =>
        heading.TrimStart('#', ' ').Replace(",", "", StringComparison.Ordinal).Replace(' ', '-').ToLowerInvariant();

    [GeneratedRegex(@"\]\((?<path>[\w./-]*)(#(?<anchor>[\w-]+))?\)")]
    private static partial Regex Link();
}
