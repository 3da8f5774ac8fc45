using System.Text.Json;

namespace RegimeMonitor.Models;

/// <summary>Reads the members of a <c>parameters</c> object, and names the one that is wrong.</summary>
internal readonly struct ParameterReader
{
    private readonly JsonElement parameters;

    public ParameterReader(JsonElement parameters, string name = "parameters") =>
        this.parameters = parameters.ValueKind == JsonValueKind.Object
            ? parameters
            : throw new ModelException($"'{name}' must be a JSON object");

    public bool Has(string name) => parameters.TryGetProperty(name, out var member) && member.ValueKind != JsonValueKind.Null;

    public string Text(string name) =>
        Member(name) is { ValueKind: JsonValueKind.String } member
            ? member.GetString()!
            : throw new ModelException($"'{name}' must be a string");

    public double Number(string name) => Number(name, Member(name));

    /// <summary>A value for each regime. A single number stands for all of them.</summary>
    public double[] ByRegime(string name, int regimes)
    {
        var member = Member(name);
        if (member.ValueKind != JsonValueKind.Array)
        {
            return [.. Enumerable.Repeat(Number(name, member), regimes)];
        }

        return member.GetArrayLength() == regimes
            ? [.. member.EnumerateArray().Select(element => Number(name, element))]
            : throw new ModelException($"'{name}' must have {regimes} values, one for each regime");
    }

    /// <summary>The members of an object of numbers.</summary>
    public List<(string Name, double Value)> Numbers(string name) =>
        [.. new ParameterReader(Member(name), name).parameters.EnumerateObject().Select(member => (member.Name, Number(name, member.Value)))];

    /// <summary>A misspelt member would otherwise change the model without a word.</summary>
    public void AllowOnly(params string[] names)
    {
        foreach (var member in parameters.EnumerateObject())
        {
            if (!names.Contains(member.Name))
            {
                throw new ModelException($"'{member.Name}' is not a parameter of this model, which has: {string.Join(", ", names)}");
            }
        }
    }

    private static double Number(string name, JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var value) && double.IsFinite(value)
            ? value
            : throw new ModelException($"'{name}' must hold finite numbers");

    private JsonElement Member(string name) =>
        parameters.TryGetProperty(name, out var member) ? member : throw new ModelException($"'{name}' is missing from the parameters");
}
