using System.Globalization;
using static RegimeMonitor.Analysis.Tests.Files.CleanPrices;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>One clean file gives the same returns however its times and numbers are written.</summary>
public sealed class CellFormTests
{
    private readonly Fixture file = new();

    [Theory]
    [InlineData("dd/MM/yyyy")]
    [InlineData("M/d/yyyy")]
    [InlineData("dd.MM.yy")]
    [InlineData("MM-dd-yy")]
    [InlineData("yy/MM/dd")]
    [InlineData("yyyy/M/d")]
    [InlineData("yyyy.MM.dd")]
    [InlineData("yyyyMMdd")]
    [InlineData("yyyyMMdd HHmmss")]
    [InlineData("yyyyMMdd  HH:mm:ss")]
    [InlineData("yyyyMMddTHHmmssZ")]
    [InlineData("d MMM yyyy")]
    [InlineData("dd-MMM-yy")]
    [InlineData("ddMMMyyyy")]
    [InlineData("MMM d, yyyy")]
    [InlineData("dddd, MMMM d, yyyy")]
    [InlineData("ddd, dd MMM yyyy HH:mm:ss 'GMT'")]
    [InlineData("M/d/yyyy h:mm:ss tt")]
    [InlineData("yyyyMMdd '09:00:00 Asia/Tokyo'")]
    [InlineData("yyyy-MM-dd '01:00 CET'")]
    [InlineData("'110'/MM/dd")]
    [InlineData("'mar' dd/MM/yyyy")]
    [InlineData("yyyy年M月d日")]
    [InlineData("yyyy-MM-ddT'02:00:00.000+02:00'")]
    [InlineData("dd.MM.yyyy '05:30:00.000 GMT+0530'")]
    public void Dates_are_read_in_any_common_format(string format) =>
        AssertClean(file.One("Date;Close\n" + Rows($"{{0:{format}}};{{1}}")));

    [Theory]
    [InlineData("Januar", "Februar")]
    [InlineData("janv.", "févr.")]
    [InlineData("de enero de", "de febrero de")]
    [InlineData("января", "февраля")]
    public void Months_may_be_named_in_other_languages(string january, string february)
    {
        var rows = Rows("{0:d MMM yyyy};{1}")
            .Replace("Jan", january, StringComparison.Ordinal)
            .Replace("Feb", february, StringComparison.Ordinal);

        AssertClean(file.One("Date;Close\n" + rows));
    }

    [Theory]
    [InlineData(1.0 / 86_400, 25_569)]
    [InlineData(1, 0)]
    [InlineData(1e3, 0)]
    [InlineData(1e6, 0)]
    [InlineData(1e9, 0)]
    public void Excel_and_unix_times_are_read_with_or_without_a_header(double unitsPerSecond, double startOf1970)
    {
        double NumberOf(DateTime day) => startOf1970 + (day - DateTime.UnixEpoch).TotalSeconds * unitsPerSecond;
        var rows = Rows((day, price) => $"{NumberOf(day):F0},{price}");

        AssertClean(file.One("time,close\n" + rows));
        AssertClean(file.One(rows));
    }

    [Theory]
    [InlineData("{0:N2}", ".", ",")]
    [InlineData("{0:N2}", ",", ".")]
    [InlineData("{0:N2} €", ",", "\u00a0")]
    [InlineData("CHF {0:N2}", ".", "’")]
    [InlineData("R$ {0:N2}", ",", ".")]
    [InlineData("${0}", ".", ",")]
    [InlineData("{0}", ",", ".")]
    [InlineData("{0:E5}", ",", ".")]
    public void Numbers_are_read_with_any_marks_and_currency(string format, string decimalMark, string thousandsMark)
    {
        var culture = new NumberFormatInfo
        {
            NumberDecimalSeparator = decimalMark,
            NumberGroupSeparator = thousandsMark,
        };
        string Quoted(double price) => $"\"{string.Format(culture, format, price)}\"";

        Assert.All([",", ";", "\t"], separator =>
        {
            var rows = Rows((day, price) => $"{day:yyyy-MM-dd}{separator}{Quoted(price)}");
            AssertClean(file.One($"Date{separator}Close\n{rows}"));
        });
    }
}
