using System.Text;
using System.Text.Unicode;
using RegimeMonitor.Analysis.Files.Layout;
using UtfUnknown;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Detects the encoding of a text file from its first bytes.</summary>
internal static class TextEncodings
{
    // Column names are looked for in this many bytes.
    private const int HeaderLength = 4096;

    // In UTF-16, an ASCII character has a zero in one of its two bytes, so nearly half of all bytes are zeros.
    private const double LeastShareOfZeros = 0.4;

    private const float LeastConfidence = 0.7f;

    // In order of preference, these are Western, Central European, Cyrillic, Turkish, GBK, Big5, Shift JIS and Korean.
    private static readonly int[] CodePages = [1252, 1250, 1251, 1254, 936, 950, 932, 949];

    static TextEncodings() => RegisterCodePages();

    /// <summary>Makes the Windows code pages available, which .NET does not load by itself.</summary>
    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Detect(Source source, ReadReport report)
    {
        var head = source.Head(Source.HeadLength);
        var encoding = ByByteOrderMark(head) ?? ByContent(head);
        if (encoding is null)
        {
            throw report.Error("this is not text, JSON, a workbook, gzip or zip. Save it as CSV.");
        }

        if (encoding != Encoding.UTF8)
        {
            report.Found(encoding.WebName);
        }

        return encoding;
    }

    private static Encoding? ByByteOrderMark(byte[] head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>Null means that the file is not text.</summary>
    private static Encoding? ByContent(byte[] head)
    {
        if (head.Contains((byte)0))
        {
            return Utf16ByZeros(head);
        }

        return IsUtf8(head) ? Encoding.UTF8 : Encoding.GetEncoding(CodePageOf(head));
    }

    private static Encoding? Utf16ByZeros(byte[] head)
    {
        var isBigEndian = HasZerosInEverySecondByte(head, start: 0);
        var isLittleEndian = HasZerosInEverySecondByte(head, start: 1);
        if (isBigEndian == isLittleEndian)
        {
            return null;
        }

        return isBigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode;
    }

    private static bool HasZerosInEverySecondByte(byte[] head, int start)
    {
        var zeros = head.Where((value, index) => index % 2 == start && value == 0).Count();
        return zeros > head.Length * LeastShareOfZeros;
    }

    private static bool IsUtf8(byte[] head)
    {
        if (head.Length < Source.HeadLength)
        {
            return Utf8.IsValid(head);
        }

        // The head of a longer file may end inside a character.
        var lastAscii = Array.FindLastIndex(head, Ascii.IsValid);
        return Utf8.IsValid(head.AsSpan(0, lastAscii + 1));
    }

    /// <summary>A header is too short for statistics, so they only break a tie in the number of known names.</summary>
    private static int CodePageOf(byte[] head)
    {
        var mostNames = CodePages.Max(page => CountKnownNames(head, page));
        var best = Array.FindAll(CodePages, page => CountKnownNames(head, page) == mostNames);
        if (best.Length > 1 && CodePageByStatistics(head) is { } detected && best.Contains(detected))
        {
            return detected;
        }

        return best[0];
    }

    private static int CountKnownNames(byte[] head, int codePage)
    {
        var text = Encoding.GetEncoding(codePage).GetString(head, 0, Math.Min(head.Length, HeaderLength));
        var cells = text.Split([',', ';', '\t', '|', '\r', '\n']);
        return cells.Count(cell => ColumnNames.RoleOf(cell) is not null);
    }

    private static int? CodePageByStatistics(byte[] head)
    {
        var detected = CharsetDetector.DetectFromBytes(head).Detected;
        return detected?.Confidence > LeastConfidence ? detected.Encoding?.CodePage : null;
    }
}
