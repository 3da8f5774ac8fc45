using System.Text;
using System.Text.Json;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Settings;

/// <summary>A JSON file with a <c>parameters</c> member, such as <c>fit --out</c> writes.</summary>
/// <param name="Fit">The parameters in fractions, whatever the unit of the file.</param>
/// <param name="Symbol">The symbol that the file names, if it names one.</param>
internal sealed record ParameterFile(FitDocument Fit, string? Symbol)
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    public static ParameterFile Load(string path) => ReadJson(path, Parse);

    /// <summary>Reads the other file that describes a model: the restrictions under which it is fitted.</summary>
    public static ModelSpec LoadSpec(string path) => ReadJson(path, ModelSpec.Parse);

    private static T ReadJson<T>(string path, Func<JsonElement, T> parse)
    {
        try
        {
            using var document = JsonDocument.Parse(UserFile.ReadText(path), Lenient);
            return parse(document.RootElement);
        }
        catch (JsonException error)
        {
            throw UserFile.NotJson(path, error);
        }
        catch (ModelException error)
        {
            throw new InputException($"{path}: {error.Message}.");
        }
    }

    private static ParameterFile Parse(JsonElement root)
    {
        var parameters = ReadParameters(root);
        var unit = ReadUnit(root);
        var summary = ReadSummary(root);
        var bar = ReadBar(root);

        var inFractions = FitDocument.Of(parameters, summary, unit).In(FitDocument.Fraction);
        return new ParameterFile(inFractions with { Bar = bar }, Member(root, "symbol")?.ToString());
    }

    private static ParameterSet ReadParameters(JsonElement root)
    {
        if (Member(root, "parameters") is not { } parameters)
        {
            throw new ModelException("it has no 'parameters' member. regime-monitor fit --out writes such a file");
        }

        return ParameterSet.Parse(parameters);
    }

    private static string ReadUnit(JsonElement root)
    {
        var unit = Member(root, "unit")?.ToString() ?? FitDocument.Fraction;
        if (unit is not (FitDocument.Fraction or FitDocument.Percent))
        {
            throw new ModelException("'unit' must be 'fraction' or 'percent'");
        }

        return unit;
    }

    /// <summary>The summary is only information, so one in another tool's shape is passed over.</summary>
    private static FitSummary? ReadSummary(JsonElement root)
    {
        if (Member(root, "fit") is not { } summary)
        {
            return null;
        }

        return MessageJson.TryDecode(Encoding.UTF8.GetBytes(summary.GetRawText()), MessageJson.Wire.FitSummary);
    }

    private static Bar? ReadBar(JsonElement root)
    {
        if (Member(root, "bar") is not { } length)
        {
            return null;
        }

        return Bar.TryParse(length.ToString()) ?? throw new ModelException($"'bar' must be {Bar.Expected}");
    }

    /// <summary>A member that is null counts as absent.</summary>
    private static JsonElement? Member(JsonElement root, string name)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty(name, out var member))
        {
            return null;
        }

        return member.ValueKind == JsonValueKind.Null ? null : member;
    }
}
