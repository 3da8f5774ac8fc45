using System.Globalization;
using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>The <c>regime-monitor</c> command as a process: today's build, unless another program is named.</summary>
internal sealed class Cli(
    IEnumerable<string> arguments,
    string? input = null,
    Dictionary<string, string>? environment = null,
    string? program = null
) : Child(program ?? ProgramUnderTest, arguments, input, environment)
{
    public static string TodaysProgram { get; } = Path.Combine(AppContext.BaseDirectory, "regime-monitor");

    /// <summary><c>REGIME_TEST_PROGRAM</c> names another build, to show that a new test fails on it.</summary>
    public static string ProgramUnderTest { get; } =
        Environment.GetEnvironmentVariable("REGIME_TEST_PROGRAM") ?? TodaysProgram;

    /// <summary>Waits until the process says where its HTTP server listens.</summary>
    public string Url => Address("HTTP").Replace("0.0.0.0", "127.0.0.1", StringComparison.Ordinal);

    public bool IsReady => Get("/readyz").Status == 200;

    /// <summary>Runs the command to its end, which must be a success.</summary>
    public static Child Run(params string[] arguments) => new Cli(arguments).Succeeds();

    /// <summary>Runs the command with <c>--json</c>, and gives the document that it prints.</summary>
    public static JsonNode Json(params string[] arguments) => JsonNode.Parse(Run([.. arguments, "--json"]).Output)!;

    /// <summary>Runs a command that prints one JSON document to a line, and gives those.</summary>
    public static List<JsonNode> JsonLines(params string[] arguments) =>
        Run(arguments).Lines.ConvertAll(line => JsonNode.Parse(line)!);

    /// <summary>Splits flags as one would type them. A path may have spaces, so it does not belong here.</summary>
    public static string[] Words(string flags) => flags.Split(' ');

    /// <summary>Waits for a line such as <c>Broker: 127.0.0.1:9092</c>, and gives the address in it.</summary>
    public string Address(string label) => Line($"{label}: ").Split(' ')[1];

    /// <summary>Waits until the readiness probe succeeds.</summary>
    public Cli Ready()
    {
        Eventually.True(() => IsReady, () => Errors);
        return this;
    }

    /// <summary>Waits until the readiness probe fails, and gives this reason.</summary>
    public void WaitUntilNotReady(string reason) =>
        Eventually.True(
            () => Get("/readyz") is (503, var body) && body.Contains(reason, StringComparison.Ordinal),
            () => $"{reason}\n{Get("/readyz")}\n{Errors}"
        );

    /// <summary>Stops the process in order, so that it writes its checkpoints.</summary>
    public void Stop()
    {
        Terminate();
        Succeeds();
    }

    public (int Status, string Body) Get(string path, params (string Name, string Value)[] headers) =>
        Loopback.Get(Url + path, headers);

    /// <summary>The JSON of a request that must succeed.</summary>
    public JsonNode Api(string path)
    {
        var (status, body) = Get(path);
        if (status != 200)
        {
            throw new InvalidOperationException($"{path} gave {status}: {body}");
        }

        return JsonNode.Parse(body)!;
    }

    /// <summary>The sum of the Prometheus series that begin with this text, or null if there are none.</summary>
    public double? Metric(string series)
    {
        var lines = Get("/metrics").Body.Split('\n');
        var samples = Array.FindAll(lines, line => line.StartsWith(series, StringComparison.Ordinal));
        return samples.Length == 0 ? null : samples.Sum(ValueOf);
    }

    private static double ValueOf(string sample) => double.Parse(sample.Split(' ')[^1], CultureInfo.InvariantCulture);
}
