using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>The JSON Schemas in the docs.</summary>
internal static class Schemas
{
    private static readonly ConcurrentDictionary<string, Lazy<JsonSchema>> Loaded = [];

    /// <summary>There must be messages, and each must fit <c>docs/schemas/NAME.schema.json</c>.</summary>
    public static void Check(string name, IEnumerable<string> messages)
    {
        var schema = Loaded.GetOrAdd(name, _ => new Lazy<JsonSchema>(() => Load(name))).Value;
        var options = new EvaluationOptions { OutputFormat = OutputFormat.List, RequireFormatValidation = true };
        Assert.NotEmpty(messages);
        foreach (var message in messages)
        {
            var result = schema.Evaluate(JsonElement.Parse(message), options);
            var errors = (result.Details ?? []).SelectMany(ErrorsOf);
            Assert.True(result.IsValid, string.Join('\n', [message, .. errors]));
        }
    }

    private static JsonSchema Load(string name)
    {
        var path = Path.Combine(Repository.Root, "docs", "schemas", $"{name}.schema.json");
        var schema = JsonNode.Parse(File.ReadAllText(path))!.AsObject();
        ForbidOtherFields(schema);
        return JsonSchema.FromText(schema.ToJsonString());
    }

    /// <summary>The schemas allow new fields, as consumers must. In a test, one that is not documented fails.</summary>
    private static void ForbidOtherFields(JsonObject schema)
    {
        var describesAnObject = schema["properties"] is JsonObject && schema["type"] is not null;
        if (describesAnObject)
        {
            schema.TryAdd("additionalProperties", value: false);
        }

        foreach (var inner in schema.Select(member => member.Value).OfType<JsonObject>())
        {
            ForbidOtherFields(inner);
        }
    }

    private static IEnumerable<string> ErrorsOf(EvaluationResults detail) =>
        detail.Errors?.Select(error => $"{detail.InstanceLocation}: {error.Value}") ?? [];
}
