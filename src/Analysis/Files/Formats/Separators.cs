using System.Text;
using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Detects what separates the cells of a text file.</summary>
internal static class Separators
{
    // The rarer ones come first, since a tie means that the commoner one also occurs inside cells.
    private const string Candidates = "\t;|, ";

    private const int FewestSampleLines = 5;
    private const int MostSampleLines = 200;

    /// <summary>The separator under which most lines have a time and a number.</summary>
    public static char Detect(Source source, Encoding encoding, ReadReport report)
    {
        using var text = new BoundedText(source, encoding, report);
        var lines = Sample(text);
        var best = Candidates
            .Select(separator => (Separator: separator, Rows: CountRowsOfData(lines, separator)))
            .MaxBy(score => score.Rows);
        return best.Rows > 0 ? best.Separator : OnEveryLine(lines);
    }

    /// <summary>How a message refers to the separator.</summary>
    public static string NameOf(char separator) =>
        separator switch
        {
            '\t' => "tabs",
            ' ' => "spaces",
            _ => $"'{separator}'",
        };

    /// <summary>The first lines, and fewer of them if they are very long.</summary>
    private static List<string> Sample(BoundedText text)
    {
        var lines = new List<string>();
        var charactersLeft = FileLimits.LineLength;
        foreach (var line in text.Lines().Take(MostSampleLines))
        {
            if (lines.Count >= FewestSampleLines)
            {
                charactersLeft -= line.Length;
            }

            if (charactersLeft <= 0)
            {
                break;
            }

            lines.Add(line);
        }

        return lines;
    }

    private static int CountRowsOfData(List<string> lines, char separator) =>
        lines.Count(line => RowShape.LooksLikeData(new Row(Line: 0, SplitRoughly(line, separator))));

    /// <summary>
    /// With no times to go by, the separator is one that every line has, other than a space. Failing that, the file has
    /// one column, and a tab leaves its lines whole.
    /// </summary>
    private static char OnEveryLine(List<string> lines)
    {
        var filled = lines.FindAll(line => line != "");
        return Candidates
            .Where(separator => separator != ' ')
            .Where(separator => filled.TrueForAll(line => line.Contains(separator, StringComparison.Ordinal)))
            .FirstOrDefault(defaultValue: '\t');
    }

    /// <summary>Splits well enough for scoring, and is safe from a quotation mark that is left open.</summary>
    private static string[] SplitRoughly(string line, char separator)
    {
        const char Boundary = '\0';
        var marked = new StringBuilder(line.Length);
        var isQuoted = false;
        foreach (var c in line)
        {
            if (c == '"')
            {
                isQuoted = !isQuoted;
            }

            marked.Append(c == separator && !isQuoted ? Boundary : c);
        }

        var cells = marked.ToString().Split(Boundary, FileLimits.Columns).Select(cell => cell.Trim().Trim('"'));
        return [.. cells.Where(cell => separator != ' ' || cell != "")];
    }
}
