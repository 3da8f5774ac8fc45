using System.Text.Json;
using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Turns the shapes of tables in JSON into records. Each method gives null for any other shape.</summary>
internal static class JsonShapes
{
    // A key below this is the number of a row, and not a time.
    private const int EndOfRowNumbers = 1_000_000;

    /// <summary>The records of a value that is a table in any of the shapes.</summary>
    public static List<JsonElement>? RecordsOf(JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            return FromList(value);
        }

        var members = value.EnumerateObject().ToList();
        return FromNamesAndRows(value) ?? FromRowsByTime(members) ?? FromColumns(members);
    }

    /// <summary>Reads <c>{"t": […], "c": […]}</c>. A column may also map times or row numbers to values.</summary>
    public static List<JsonElement>? FromColumns(List<JsonProperty> members)
    {
        var columns = members.Select(CellsOf).Where(IsColumn).ToList();
        if (columns.Count < 2)
        {
            return null;
        }

        var rows = columns.SelectMany(cells => cells).GroupBy(cell => cell.RowKey, cell => cell.Field);
        return [.. rows.Select(row => ToRecord(IsTime(row.Key) ? row.Append(DateField(row.Key)) : row))];
    }

    /// <summary>Reads <c>[{…}, …]</c> or <c>[[…], …]</c>.</summary>
    private static List<JsonElement>? FromList(JsonElement value)
    {
        var isList = value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0;
        return isList && IsNested(value[0]) ? [.. value.EnumerateArray()] : null;
    }

    /// <summary>Reads <c>{"columns": […], "index": […], "data": [[…], …]}</c>, whose index is optional.</summary>
    private static List<JsonElement>? FromNamesAndRows(JsonElement value)
    {
        var names = ListIn(value, "columns") ?? ListIn(value, "column_names");
        var rows = ListIn(value, "data");
        if (names is null || rows is null || rows.Exists(row => row.ValueKind != JsonValueKind.Array))
        {
            return null;
        }

        var index = ListIn(value, "index") ?? [];
        var records = new List<JsonElement>();
        for (var i = 0; i < rows.Count; i++)
        {
            var fields = names.Zip(rows[i].EnumerateArray(), (name, cell) => new Field(name.ToString(), cell));
            records.Add(ToRecord(i < index.Count ? fields.Prepend(new Field(Name: "", index[i])) : fields));
        }

        return records;
    }

    /// <summary>Reads <c>{"2024-01-31": {…}, …}</c>, or the same with a plain value for each time.</summary>
    private static List<JsonElement>? FromRowsByTime(List<JsonProperty> members)
    {
        if (members.Count == 0 || !members.TrueForAll(member => IsTime(member.Name)))
        {
            return null;
        }

        return members.ConvertAll(member => ToRecord([DateField(member.Name), .. FieldsOf(member.Value)]));
    }

    private static IEnumerable<Field> FieldsOf(JsonElement row) =>
        row.ValueKind == JsonValueKind.Object
            ? row.EnumerateObject().Select(member => new Field(member.Name, member.Value))
            : [new Field("value", row)];

    private static List<Cell> CellsOf(JsonProperty member)
    {
        var name = member.Name;
        var column = member.Value;
        var cells = column.ValueKind switch
        {
            JsonValueKind.Array => column.EnumerateArray().Select((value, row) => CellAt($"{row}", value)),
            JsonValueKind.Object => column.EnumerateObject().Select(entry => CellAt(entry.Name, entry.Value)),
            _ => [],
        };
        return [.. cells];

        Cell CellAt(string rowKey, JsonElement value) => new(rowKey, new Field(name, value));
    }

    private static bool IsColumn(List<Cell> cells) =>
        cells.Count > 1 && cells.TrueForAll(cell => !IsNested(cell.Field.Value) && IsRowKey(cell.RowKey));

    private static bool IsRowKey(string key) => key.All(char.IsAsciiDigit) || IsTime(key);

    private static bool IsTime(string key)
    {
        var isRowNumber = TimeCell.Of(key).Number is >= 0 and < EndOfRowNumbers;
        return !isRowNumber && TimeReading.CouldBeTime(key);
    }

    private static bool IsNested(JsonElement value) => value.ValueKind is JsonValueKind.Object or JsonValueKind.Array;

    private static List<JsonElement>? ListIn(JsonElement value, string name)
    {
        var isList = value.TryGetProperty(name, out var member) && member.ValueKind == JsonValueKind.Array;
        return isList ? [.. member.EnumerateArray()] : null;
    }

    private static Field DateField(string time) => new("date", JsonSerializer.SerializeToElement(time));

    /// <summary>Makes an object of the fields. Of two with one name, the first is kept.</summary>
    private static JsonElement ToRecord(IEnumerable<Field> fields)
    {
        var byName = fields.DistinctBy(field => field.Name).ToDictionary(field => field.Name, field => field.Value);
        return JsonSerializer.SerializeToElement(byName);
    }

    private readonly record struct Field(string Name, JsonElement Value);

    /// <summary>A field of the row that has this time or number.</summary>
    private readonly record struct Cell(string RowKey, Field Field);
}
