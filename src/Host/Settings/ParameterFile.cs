using System.Text.Json;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Settings;

/// <summary>The JSON files that describe a model.</summary>
internal static class ParameterFile
{
    /// <summary>Any document with a <c>parameters</c> member: those in fractions, with the symbol that it names, if any.</summary>
    public static (FitDocument Fit, string? Symbol) Load(string path) => Read(path, root =>
        {
            JsonElement? Member(string name) =>
                root.ValueKind == JsonValueKind.Object
                && root.TryGetProperty(name, out var member)
                && member.ValueKind != JsonValueKind.Null
                    ? member
                    : null;

            var model = ParameterSet.Parse(
                Member("parameters")
                    ?? throw new ModelException(
                        "it has no 'parameters' member. regime-monitor fit --out writes such a file"
                    )
            );
            var unit = Member("unit")?.ToString() ?? FitDocument.Fraction;
            if (unit is not (FitDocument.Fraction or FitDocument.Percent))
            {
                throw new ModelException("'unit' must be 'fraction' or 'percent'");
            }

            // The summary is only information, so another tool's is passed over.
            var summary = Member("fit") is { } fit
                ? MessageJson.TryDecode(
                    System.Text.Encoding.UTF8.GetBytes(fit.GetRawText()),
                    MessageJson.Wire.FitSummary
                )
                : null;
            var bar = Member("bar") is { } length
                ? Bar.TryParse(length.ToString()) ?? throw new ModelException($"'bar' must be {Bar.Expected}")
                : (Bar?)null;
            return (
                FitDocument.Of(model, summary, unit).In(FitDocument.Fraction) with
                {
                    Bar = bar,
                },
                Member("symbol")?.ToString()
            );
        });

    public static ModelSpec LoadSpec(string path) => Read(path, ModelSpec.Parse);

    private static T Read<T>(string path, Func<JsonElement, T> parse)
    {
        try
        {
            using var document = JsonDocument.Parse(
                UserFile.ReadText(path),
                new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
            );
            return parse(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}, line {error.LineNumber + 1}: this is not valid JSON.");
        }
        catch (ModelException error)
        {
            throw new InputException($"{path}: {error.Message}.");
        }
    }
}
