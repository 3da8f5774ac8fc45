using System.Text;
using System.Text.Json;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Reads the values of a JSON file a few at a time, so that the file need not fit in memory.</summary>
internal sealed class JsonValues(Source source, Encoding encoding, ReadReport report)
{
    private const int FirstBufferLength = 1 << 16;

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    /// <summary>The values at the top level, of which there may be many. None may exceed the limit, in bytes.</summary>
    public IEnumerable<JsonElement> AtTopLevel(int limit) => AtDepth(depth: 0, limit);

    /// <summary>The items of the list that the file holds. None may exceed the limit, in bytes.</summary>
    public IEnumerable<JsonElement> InList(int limit) => AtDepth(depth: 1, limit);

    private IEnumerable<JsonElement> AtDepth(int depth, int limit)
    {
        using var stream = OpenAsUtf8();
        var state = new JsonReaderState(Lenient);
        var buffer = new byte[FirstBufferLength];
        var filled = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        var start = buffer.AsSpan().StartsWith(ByteOrderMark) ? ByteOrderMark.Length : 0;
        while (true)
        {
            var isLast = filled < buffer.Length;
            var (values, consumed) = ParseWholeValues(buffer.AsSpan(start..filled), isLast, depth, ref state);
            foreach (var value in values)
            {
                yield return value;
            }

            if (isLast)
            {
                yield break;
            }

            // The start of an unfinished value moves to the front, and the rest of the buffer is filled again.
            var unfinished = buffer.AsSpan(start + consumed);
            if (unfinished.Length == buffer.Length)
            {
                buffer = LargerThan(buffer, limit);
            }

            unfinished.CopyTo(buffer);
            var free = buffer.AsSpan(unfinished.Length);
            filled = unfinished.Length + stream.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
            start = 0;
        }
    }

    private Stream OpenAsUtf8()
    {
        var stream = source.Open();
        return encoding == Encoding.UTF8 ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    private byte[] LargerThan(byte[] buffer, int limit)
    {
        if (buffer.Length >= limit)
        {
            throw report.Error($"a JSON value is longer than the limit of {limit} bytes.");
        }

        return new byte[2 * buffer.Length];
    }

    /// <summary>Parses the values that end within the bytes, and moves the state past what it consumed.</summary>
    private (List<JsonElement> Values, int Consumed) ParseWholeValues(
        ReadOnlySpan<byte> bytes,
        bool isLast,
        int depth,
        ref JsonReaderState state
    )
    {
        var values = new List<JsonElement>();
        var reader = new Utf8JsonReader(bytes, isLast, state);
        try
        {
            // A copy of the reader goes ahead, since a reader cannot step back from a value that proves unfinished.
            var ahead = reader;
            while (ahead.Read())
            {
                if (ahead.CurrentDepth == depth)
                {
                    if (!JsonElement.TryParseValue(ref ahead, out var value))
                    {
                        break;
                    }

                    values.Add(value.Value);
                }

                reader = ahead;
            }
        }
        catch (JsonException error)
        {
            var line = (int)(error.LineNumber ?? 0) + 1;
            throw report.Error(line, "this is not valid JSON.");
        }

        state = reader.CurrentState;
        return (values, (int)reader.BytesConsumed);
    }
}
