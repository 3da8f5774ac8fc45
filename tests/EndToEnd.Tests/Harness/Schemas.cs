using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>The JSON Schemas in the docs.</summary>
internal static class Schemas
{
    private static readonly ConcurrentDictionary<string, Lazy<JsonSchema>> Loaded = [];

    public static void Check(string name, IEnumerable<string> messages)
    {
        var schema = Loaded
            .GetOrAdd(name, _ => new(() => JsonSchema.FromText(Closed(Read(name)).ToJsonString())))
            .Value;
        Assert.NotEmpty(messages);
        foreach (var message in messages)
        {
            var result = schema.Evaluate(
                JsonElement.Parse(message),
                new EvaluationOptions { OutputFormat = OutputFormat.List, RequireFormatValidation = true }
            );
            Assert.True(
                result.IsValid,
                $"{message}\n{string.Join('\n', (result.Details ?? []).SelectMany(detail => detail.Errors?.Select(error => $"{detail.InstanceLocation}: {error.Value}") ?? []))}"
            );
        }
    }

    private static JsonNode Read(string name) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "docs", "schemas", $"{name}.schema.json")))!;

    /// <summary>Consumers must allow new fields, so the schemas do. Here a field that is not documented fails.</summary>
    private static JsonNode Closed(JsonNode schema)
    {
        if (schema is JsonObject members)
        {
            if (members["properties"] is JsonObject && members["type"] is not null)
            {
                members.TryAdd("additionalProperties", false);
            }

            members.Select(member => member.Value).OfType<JsonNode>().ToList().ForEach(member => Closed(member));
        }

        return schema;
    }
}
