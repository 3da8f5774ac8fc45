using System.Text.Json;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Finds the table in one JSON document, wherever it is nested.</summary>
internal static class JsonTables
{
    /// <summary>The records of the table under the member that the symbol names, or else of the longest.</summary>
    public static List<JsonElement> Records(JsonElement document, string? symbol, ReadReport report)
    {
        var tables = TablesIn(document, path: "").Where(table => table.Records.Count > 1).ToList();
        if (tables.Count == 0)
        {
            // The columns of one table may be spread over the document. Failing that, it is a single record.
            return JsonShapes.FromColumns([.. MembersAtAnyDepth(document)]) ?? [document];
        }

        var chosen = tables
            .OrderByDescending(table => table.IsUnder(symbol))
            .ThenByDescending(table => table.Records.Count)
            .First();
        var path = ReadReport.Quote(chosen.Path);
        if (chosen.Path != "")
        {
            report.Found($"records from {path}");
        }

        if (tables.Count > 1 && !chosen.IsUnder(symbol))
        {
            report.Warn($"it holds several tables, and only {path} is read. Pass --symbol with the name of another.");
        }

        return chosen.Records;
    }

    private static IEnumerable<FoundTable> TablesIn(JsonElement value, string path)
    {
        if (JsonShapes.RecordsOf(value) is { } records)
        {
            return [new FoundTable(path, records)];
        }

        if (value.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        return value.EnumerateObject().SelectMany(member => TablesIn(member.Value, $"{path}/{member.Name}"));
    }

    /// <summary>It looks into objects, and into lists that only wrap one item.</summary>
    private static IEnumerable<JsonProperty> MembersAtAnyDepth(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value.EnumerateObject().SelectMany(WithNestedMembers),
            JsonValueKind.Array when value.GetArrayLength() == 1 => MembersAtAnyDepth(value[0]),
            _ => [],
        };

    private static IEnumerable<JsonProperty> WithNestedMembers(JsonProperty member) =>
        MembersAtAnyDepth(member.Value).Prepend(member);

    /// <param name="Path">The names of the members that lead to it, as in /chart/result.</param>
    /// <param name="Records">Its rows.</param>
    private sealed record FoundTable(string Path, List<JsonElement> Records)
    {
        public bool IsUnder(string? member) =>
            member is not null && $"{Path}/".Contains($"/{member}/", StringComparison.Ordinal);
    }
}
