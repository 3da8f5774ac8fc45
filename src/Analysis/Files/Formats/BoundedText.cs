using System.Text;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Reads a file's text, and refuses a line that is too long before that line is held in memory.</summary>
internal sealed class BoundedText(Source source, Encoding encoding, ReadReport report) : TextReader
{
    private const int BytesAtOnce = 1 << 16;
    private const int CharactersAtOnce = 1 << 14;

    private readonly StreamReader reader = new(
        source.Open(),
        encoding,
        detectEncodingFromByteOrderMarks: true,
        BytesAtOnce
    );

    // These describe the line that the last read ended in.
    private int lineNumber = 1;
    private int lineLength;

    /// <summary>Each line, without its end, which may be CR, LF or both.</summary>
    public IEnumerable<string> Lines()
    {
        var buffer = new char[CharactersAtOnce];
        var line = new StringBuilder();
        var followsCarriageReturn = false;
        for (var count = Read(buffer); count > 0; count = Read(buffer))
        {
            for (var i = 0; i < count; i++)
            {
                var c = buffer[i];
                if (c == '\r' || (c == '\n' && !followsCarriageReturn))
                {
                    yield return line.ToString();
                    line.Clear();
                }
                else if (c != '\n')
                {
                    line.Append(c);
                }

                followsCarriageReturn = c == '\r';
            }
        }

        yield return line.ToString();
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        // No read is longer than the limit, so only the line that it continues can be too long.
        var count = reader.Read(buffer[..Math.Min(buffer.Length, FileLimits.LineLength)]);
        var text = buffer[..count];
        var firstEnd = text.IndexOfAny('\r', '\n');
        lineLength += firstEnd < 0 ? count : firstEnd;
        if (lineLength > FileLimits.LineLength)
        {
            throw report.Error(lineNumber, $"the line is longer than the limit of {FileLimits.LineLength} characters.");
        }

        if (firstEnd >= 0)
        {
            lineNumber += text.Count('\n');
            lineLength = count - text.LastIndexOfAny('\r', '\n') - 1;
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        reader.Dispose();
        base.Dispose(disposing);
    }
}
