using System.Text;
using System.Text.Unicode;
using RegimeMonitor.Analysis.Files.Layout;
using UtfUnknown;

namespace RegimeMonitor.Analysis.Files.Formats;

internal static class TextEncodings
{
    private const int Western = 1252;

    // Western, Central European, Cyrillic, Turkish, GBK, Big5, Shift JIS and Korean.
    private static readonly int[] CodePages = [Western, 1250, 1251, 1254, 936, 950, 932, 949];

    static TextEncodings() => Register();

    public static void Register() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Detect(Source source, ReadReport report)
    {
        var head = source.Head(1 << 16);
        var encoding = head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when head.Contains((byte)0) => WithoutMark(head)
                ?? throw report.Error("this is not text, JSON, a workbook, gzip or zip. Save it as CSV."),

            // The head may end inside a character.
            _ when Utf8.IsValid(
                    head.AsSpan(
                        0,
                        head.Length < 1 << 16 ? head.Length : Array.FindLastIndex(head, value => value < 0x80) + 1
                    )
                ) => Encoding.UTF8,
            _ => CodePage(head),
        };
        if (encoding != Encoding.UTF8)
        {
            report.Found(encoding.WebName);
        }

        return encoding;
    }

    /// <summary>In UTF-16, digits have a zero in every second byte.</summary>
    private static Encoding? WithoutMark(byte[] head)
    {
        bool AreZero(int parity) =>
            head.Where((value, index) => index % 2 == parity && value == 0).Count() > head.Length * 0.4;
        return AreZero(0) == AreZero(1) ? null
            : AreZero(1) ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }

    /// <summary>A header is too short for statistics, so column names that make sense come first.</summary>
    private static Encoding CodePage(byte[] head)
    {
        int KnownNames(int page) =>
            Encoding
                .GetEncoding(page)
                .GetString(head, 0, Math.Min(head.Length, 4096))
                .Split([',', ';', '\t', '|', '\r', '\n'])
                .Count(cell => ColumnNames.RoleOf(cell) is not null);
        var best = CodePages.GroupBy(KnownNames).MaxBy(group => group.Key)!.ToList();
        return
            best.Count > 1
            && CharsetDetector.DetectFromBytes(head).Detected is { Confidence: > 0.7f, Encoding.CodePage: var detected }
            && best.Contains(detected)
            ? Encoding.GetEncoding(detected)
            : Encoding.GetEncoding(best[0]);
    }
}
