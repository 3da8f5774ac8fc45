using System.Text;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>A file's text, which ends in an error at a line that is too long, before that line is held in memory.</summary>
internal sealed class BoundedText(Source source, Encoding encoding, ReadReport report) : TextReader
{
    private readonly StreamReader reader = new(
        source.Open(),
        encoding,
        detectEncodingFromByteOrderMarks: true,
        bufferSize: 1 << 16
    );
    private int lineLength;
    private int line = 1;

    /// <summary>Each line with its number, without its end.</summary>
    public IEnumerable<(int Number, string Text)> Lines()
    {
        var (buffer, partial, number, last) = (new char[1 << 14], new StringBuilder(), 1, ' ');
        while (Read(buffer) is > 0 and var count)
        {
            for (var i = 0; i < count; last = buffer[i++])
            {
                if (buffer[i] is not ('\r' or '\n'))
                {
                    partial.Append(buffer[i]);
                }
                else if ((last, buffer[i]) != ('\r', '\n'))
                {
                    yield return (number++, partial.ToString());
                    partial.Clear();
                }
            }
        }

        yield return (number, partial.ToString());
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var text = buffer[..reader.Read(buffer[..Math.Min(buffer.Length, FileLimits.LineLength)])];
        var (first, last) = (text.IndexOfAny('\r', '\n'), text.LastIndexOfAny('\r', '\n'));
        if (lineLength + (first < 0 ? text.Length : first) > FileLimits.LineLength)
        {
            throw report.Error(line, $"the line is longer than the limit of {FileLimits.LineLength} characters.");
        }

        lineLength = last < 0 ? lineLength + text.Length : text.Length - last - 1;
        line += text.Count('\n');
        return text.Length;
    }

    protected override void Dispose(bool disposing)
    {
        reader.Dispose();
        base.Dispose(disposing);
    }
}
