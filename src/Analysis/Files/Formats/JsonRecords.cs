using System.Text;
using System.Text.Json;
using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>JSON records as a table: objects or arrays, on lines, in a list, or inside a document.</summary>
internal static class JsonRecords
{
    private const int SampleRecords = 200;

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>Whether the text begins as JSON does, and not as a header such as [Date],[Close].</summary>
    public static bool Begins(string text) =>
        text.TrimStart() is ['{', ..] or ['[', ..]
        && text.TrimStart()[1..].TrimStart()
            is []
                or [('"' or '{' or '[' or ']' or '}' or '-' or (>= '0' and <= '9')), ..];

    /// <summary>A row's line is the number of its record.</summary>
    public static IEnumerable<Row> Read(Source source, Encoding encoding, string? symbol, ReadReport report)
    {
        report.Found("JSON");
        IEnumerable<JsonElement> Values(int depth, int limit) => Elements(source, encoding, depth, limit, report);
        var isList =
            encoding.GetString(source.Head(4096)).TrimStart('\uFEFF').TrimStart() is ['[', .. var rest]
            && rest.TrimStart() is ['{' or '[' or ']', ..];
        var records =
            isList ? Values(1, FileLimits.LineLength)
            : Values(0, FileLimits.JsonDocument).Take(2).ToList() is [var only]
                ? JsonShapes.Records(only, symbol, report)
            : Values(0, FileLimits.LineLength);

        var names = records
            .Take(SampleRecords)
            .Where(record => record.ValueKind == JsonValueKind.Object)
            .SelectMany(record => record.EnumerateObject().Select(member => member.Name))
            .Distinct()
            .Take(FileLimits.Columns)
            .ToArray();
        var rows = records.Select(
            (record, index) =>
                new Row(
                    index + 1,
                    record.ValueKind switch
                    {
                        JsonValueKind.Object => Array.ConvertAll(names, name =>
                            record.TryGetProperty(name, out var value) ? TextOf(value) : ""
                        ),
                        JsonValueKind.Array => [.. record.EnumerateArray().Take(FileLimits.Columns).Select(TextOf)],
                        _ => [TextOf(record)],
                    }
                )
        );
        return names is [] ? rows : rows.Prepend(new Row(1, names));
    }

    /// <summary>The values at a depth, holding only one of them in memory.</summary>
    private static IEnumerable<JsonElement> Elements(
        Source source,
        Encoding encoding,
        int depth,
        int limit,
        ReadReport report
    )
    {
        using var stream =
            encoding == Encoding.UTF8
                ? source.Open()
                : Encoding.CreateTranscodingStream(source.Open(), encoding, Encoding.UTF8);
        var (buffer, held, state, found) = (
            new byte[1 << 16],
            0,
            new JsonReaderState(Lenient),
            new List<JsonElement>()
        );
        for (var (isFirst, isLast) = (true, false); !isLast; isFirst = false)
        {
            held += stream.ReadAtLeast(buffer.AsSpan(held), buffer.Length - held, throwOnEndOfStream: false);
            isLast = held < buffer.Length;
            var used = isFirst && buffer.AsSpan().StartsWith("\uFEFF"u8) ? 3 : 0;
            used += Scan(buffer.AsSpan(used..held), isLast, depth, ref state, found, report);
            foreach (var element in found)
            {
                yield return element;
            }

            found.Clear();
            buffer.AsSpan(used..held).CopyTo(buffer);
            held -= used;
            if (held == buffer.Length)
            {
                Array.Resize(
                    ref buffer,
                    held < limit
                        ? 2 * held
                        : throw report.Error($"a JSON value is longer than the limit of {limit} bytes.")
                );
            }
        }
    }

    private static int Scan(
        ReadOnlySpan<byte> bytes,
        bool isLast,
        int depth,
        ref JsonReaderState state,
        List<JsonElement> found,
        ReadReport report
    )
    {
        var reader = new Utf8JsonReader(bytes, isLast, state);
        try
        {
            for (var ahead = reader; ahead.Read(); reader = ahead)
            {
                if (ahead.CurrentDepth == depth)
                {
                    if (!JsonElement.TryParseValue(ref ahead, out var element))
                    {
                        break;
                    }

                    found.Add(element.Value);
                }
            }
        }
        catch (JsonException error)
        {
            throw report.Error((int)(error.LineNumber ?? 0) + 1, "this is not valid JSON.");
        }

        state = reader.CurrentState;
        return (int)reader.BytesConsumed;
    }

    private static string TextOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!.Trim(),
            JsonValueKind.Number => value.TryGetInt64(out _)
                ? value.GetRawText()
                : NumberText.Unmistakable(value.GetDouble()),
            _ => "",
        };
}
