using System.Text.Json;
using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Finds the table in one JSON document, by rows or by columns, and gives it as records.</summary>
internal static class JsonShapes
{
    /// <summary>Those under the member that <paramref name="symbol"/> names, or else the longest.</summary>
    public static List<JsonElement> Records(JsonElement document, string? symbol, ReadReport report)
    {
        var tables = Tables(document, "").Where(table => table.Records.Count > 1).ToList();
        if (tables.Count == 0)
        {
            return Columns([.. Members(document)]) ?? [document];
        }

        bool IsNamed(string path) => symbol is not null && $"{path}/".Contains($"/{symbol}/", StringComparison.Ordinal);
        var (path, records) = tables.MaxBy(table => (IsNamed(table.Path), table.Records.Count));
        if (path != "")
        {
            report.Found($"records from {ReadReport.Quote(path)}");
        }

        if (tables.Count > 1 && !IsNamed(path))
        {
            report.Warn(
                $"it holds several tables, and only {ReadReport.Quote(path)} is read. Pass --symbol with the name of another."
            );
        }

        return records;
    }

    private static IEnumerable<(string Path, List<JsonElement> Records)> Tables(JsonElement value, string path) =>
        value.ValueKind switch
        {
            JsonValueKind.Array
                when value.GetArrayLength() > 0 && value[0].ValueKind is JsonValueKind.Object or JsonValueKind.Array =>
            [
                (path, [.. value.EnumerateArray()]),
            ],
            JsonValueKind.Object when value.EnumerateObject().ToList() is var members => (
                NamedRows(value) ?? RowsByTime(members) ?? Columns(members)
            )
                is { } records
                ? [(path, records)]
                : members.SelectMany(member => Tables(member.Value, $"{path}/{member.Name}")),
            _ => [],
        };

    /// <summary>At any depth, for a table whose columns are spread over the document.</summary>
    private static IEnumerable<JsonProperty> Members(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value.EnumerateObject().SelectMany(member => Members(member.Value).Prepend(member)),
            JsonValueKind.Array when value.GetArrayLength() == 1 => Members(value[0]),
            _ => [],
        };

    /// <summary><c>{"columns": […], "index": […], "data": [[…], …]}</c></summary>
    private static List<JsonElement>? NamedRows(JsonElement value)
    {
        List<JsonElement>? List(string name) =>
            value.TryGetProperty(name, out var list) && list.ValueKind == JsonValueKind.Array
                ? [.. list.EnumerateArray()]
                : null;
        var index = List("index") ?? [];
        return
            (List("columns") ?? List("column_names")) is { } names
            && List("data") is { } rows
            && rows.TrueForAll(row => row.ValueKind == JsonValueKind.Array)
            ?
            [
                .. rows.Select(
                    (row, i) =>
                        Record([
                            .. i < index.Count ? [("", index[i])] : ((string, JsonElement)[])[],
                            .. names.Select(name => name.ToString()).Zip(row.EnumerateArray()),
                        ])
                ),
            ]
            : null;
    }

    /// <summary><c>{"2024-01-31": {…}, …}</c>, or with a plain value for each time.</summary>
    private static List<JsonElement>? RowsByTime(List<JsonProperty> members) =>
        members.Count > 0 && members.TrueForAll(member => IsTime(member.Name))
            ? members.ConvertAll(member =>
                Record([
                    ("date", JsonSerializer.SerializeToElement(member.Name)),
                    .. member.Value.ValueKind == JsonValueKind.Object
                        ? member.Value.EnumerateObject().Select(field => (field.Name, field.Value))
                        : [("value", member.Value)],
                ])
            )
            : null;

    /// <summary>Two or more lists of plain values, or maps from a time or a row number to one.</summary>
    private static List<JsonElement>? Columns(List<JsonProperty> members)
    {
        static List<(string Row, JsonElement Value)> Cells(JsonElement column) =>
            column.ValueKind switch
            {
                JsonValueKind.Array => [.. column.EnumerateArray().Select((cell, row) => ($"{row}", cell))],
                JsonValueKind.Object => [.. column.EnumerateObject().Select(cell => (cell.Name, cell.Value))],
                _ => [],
            };

        var columns = members
            .Select(member => (member.Name, Cells: Cells(member.Value)))
            .Where(column =>
                column.Cells.Count > 1
                && column.Cells.TrueForAll(cell =>
                    cell.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array)
                    && (cell.Row.All(char.IsAsciiDigit) || IsTime(cell.Row))
                )
            )
            .ToList();
        return columns.Count < 2
            ? null
            :
            [
                .. columns
                    .SelectMany(column => column.Cells.Select(cell => (cell.Row, Field: (column.Name, cell.Value))))
                    .GroupBy(cell => cell.Row, cell => cell.Field)
                    .Select(row =>
                        Record(IsTime(row.Key) ? row.Append(("date", JsonSerializer.SerializeToElement(row.Key))) : row)
                    ),
            ];
    }

    /// <summary>A number below a million is a row's.</summary>
    private static bool IsTime(string name) =>
        TimeCell.Of(name).Number is not (>= 0 and < 1_000_000) && TimeReading.CouldBeTime(name);

    private static JsonElement Record(IEnumerable<(string Name, JsonElement Value)> fields) =>
        JsonSerializer.SerializeToElement(fields.DistinctBy(field => field.Name).ToDictionary());
}
