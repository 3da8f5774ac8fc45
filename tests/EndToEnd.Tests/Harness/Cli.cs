using System.Globalization;
using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>The built command, as a process.</summary>
internal sealed class Cli(IEnumerable<string> arguments, string? input = null, Dictionary<string, string>? environment = null)
    : Child(Program, arguments, input, environment)
{
    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "regime-monitor");

    public static HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public string Url => Line("HTTP: ").Split(' ')[1];

    public bool IsReady => Get("/readyz").Status == 200;

    /// <summary>Runs it to its end, which must be a success.</summary>
    public static Child Run(params string[] arguments) => new Cli(arguments).Succeeds();

    public static JsonNode Json(params string[] arguments) => JsonNode.Parse(Run([.. arguments, "--json"]).Output)!;

    public Cli Ready()
    {
        Eventually.True(() => IsReady, () => Errors);
        return this;
    }

    public (int Status, string Body) Get(string path)
    {
        using var response = Http.Send(new HttpRequestMessage(HttpMethod.Get, Url + path));
        using var body = new StreamReader(response.Content.ReadAsStream());
        return ((int)response.StatusCode, body.ReadToEnd());
    }

    /// <summary>The sum of the series that begin with this text, or none if there are none.</summary>
    public double? Metric(string series) => Get("/metrics").Body.Split('\n').Where(line => line.StartsWith(series, StringComparison.Ordinal)).ToList() is { Count: > 0 } lines
        ? lines.Sum(line => double.Parse(line[(line.LastIndexOf(' ') + 1)..], CultureInfo.InvariantCulture))
        : null;
}
