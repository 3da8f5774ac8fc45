using System.Text;
using System.Text.Json;
using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Gives JSON records as rows. They may be objects or arrays, on lines, in a list or in a document.</summary>
internal static class JsonRecords
{
    // The header has the names of the members that occur in this many records.
    private const int SampleRecords = 200;

    // This many bytes show whether the file is a list of records.
    private const int OpeningLength = 4096;

    /// <summary>Whether the head of a file begins as JSON does, and not as a header such as [Date],[Close].</summary>
    public static bool Recognizes(string head)
    {
        if (head.AsSpan().TrimStart() is not ['{' or '[', .. var rest])
        {
            return false;
        }

        return rest.TrimStart() is [] or ['"' or '{' or '[' or ']' or '}' or '-' or (>= '0' and <= '9'), ..];
    }

    /// <summary>A header if the records have names, and a row for each. Its line is the record's number.</summary>
    public static IEnumerable<Row> Read(Source source, Encoding encoding, string? symbol, ReadReport report)
    {
        report.Found("JSON");
        var records = Records(source, encoding, symbol, report);
        var names = NamesIn(records);
        var rows = records.Select((record, index) => new Row(Line: index + 1, CellsOf(record, names)));
        return names.Length == 0 ? rows : rows.Prepend(new Row(Line: 1, names));
    }

    private static IEnumerable<JsonElement> Records(Source source, Encoding encoding, string? symbol, ReadReport report)
    {
        var values = new JsonValues(source, encoding, report);
        if (IsListOfRecords(source.HeadAsText(OpeningLength, encoding)))
        {
            return values.InList(FileLimits.LineLength);
        }

        // A single value is a document with a table somewhere in it. Several values are the records themselves.
        var firstValues = values.AtTopLevel(FileLimits.JsonDocument).Take(2).ToList();
        return firstValues is [var document]
            ? JsonTables.Records(document, symbol, report)
            : values.AtTopLevel(FileLimits.LineLength);
    }

    private static bool IsListOfRecords(string head) =>
        head.TrimStart() is ['[', .. var rest] && rest.TrimStart() is ['{' or '[' or ']', ..];

    private static string[] NamesIn(IEnumerable<JsonElement> records)
    {
        var objects = records.Take(SampleRecords).Where(record => record.ValueKind == JsonValueKind.Object);
        var names = objects.SelectMany(record => record.EnumerateObject()).Select(member => member.Name);
        return [.. names.Distinct().Take(FileLimits.Columns)];
    }

    private static string[] CellsOf(JsonElement record, string[] names) =>
        record.ValueKind switch
        {
            JsonValueKind.Object => Array.ConvertAll(names, name => TextOfMember(record, name)),
            JsonValueKind.Array => [.. record.EnumerateArray().Take(FileLimits.Columns).Select(TextOf)],
            _ => [TextOf(record)],
        };

    private static string TextOfMember(JsonElement record, string name) =>
        record.TryGetProperty(name, out var value) ? TextOf(value) : "";

    private static string TextOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.ToString().Trim(),

            // A whole number keeps all its digits, which a time in nanoseconds would lose as a double.
            JsonValueKind.Number when value.TryGetInt64(out _) => value.GetRawText(),
            JsonValueKind.Number => NumberText.Unmistakable(value.GetDouble()),
            _ => "",
        };
}
