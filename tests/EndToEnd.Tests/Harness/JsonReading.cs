using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>Short ways into the JSON that the command prints and serves.</summary>
internal static class JsonReading
{
    /// <summary>The items of an array, or none where the array is missing.</summary>
    public static IEnumerable<JsonNode> Items(this JsonNode? array) => array?.AsArray().Select(item => item!) ?? [];

    /// <summary>The log-likelihood in what <c>fit --json</c> prints.</summary>
    public static double LogLikelihood(this JsonNode fit) => (double)fit["fit"]!["logLikelihood"]!;
}
