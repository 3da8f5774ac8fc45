using System.Globalization;
using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>The built command, as a process.</summary>
internal sealed class Cli(
    IEnumerable<string> arguments,
    string? input = null,
    Dictionary<string, string>? environment = null
) : Child(Program, arguments, input, environment)
{
    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "regime-monitor");

    public string Url => Line("HTTP: ").Split(' ')[1].Replace("0.0.0.0", "127.0.0.1", StringComparison.Ordinal);

    public bool IsReady => Get("/readyz").Status == 200;

    /// <summary>Runs it to its end, which must be a success.</summary>
    public static Child Run(params string[] arguments) => new Cli(arguments).Succeeds();

    public static JsonNode Json(params string[] arguments) => JsonNode.Parse(Run([.. arguments, "--json"]).Output)!;

    public Cli Ready()
    {
        Eventually.True(() => IsReady, () => Errors);
        return this;
    }

    public (int Status, string Body) Get(string path, params (string Name, string Value)[] headers) =>
        Loopback.Get(Url + path, headers);

    public JsonNode Api(string path) =>
        Get(path) is var (status, body) && status == 200
            ? JsonNode.Parse(body)!
            : throw new InvalidOperationException($"{path} gave {status}: {body}");

    /// <summary>The sum of the series that begin with this text, or none if there are none.</summary>
    public double? Metric(string series) =>
        Get("/metrics").Body.Split('\n').Where(line => line.StartsWith(series, StringComparison.Ordinal)).ToList()
            is { Count: > 0 } lines
            ? lines.Sum(line => double.Parse(line[(line.LastIndexOf(' ') + 1)..], CultureInfo.InvariantCulture))
            : null;
}
