namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>A file that cannot be read with certainty is refused, and the message says why.</summary>
public sealed class RefusalTests
{
    [Theory]
    [InlineData(
        "date,close\n03/04/2021,1\n04/04/2021,2\n",
        "line 2: dates such as '03/04/2021' could be day-first or month-first. Pass --date-format"
    )]
    [InlineData(
        "date,close\n13/04/2021,1\n04/14/2021,2\n",
        "line 3: '04/14/2021' cannot be read in the same way as '13/04/2021' on line 2"
    )]
    [InlineData("date,close\n2021-02-27,1\n2021-02-28,1\n2021-02-30,2\n", "line 4: '2021-02-30' is not a time")]
    [InlineData("date,close\n2021-02-30,1\n2021-03-01,1\n2021-03-02,2\n", "line 2: '2021-02-30' is not a time")]
    [InlineData(
        "Date,Close,Shares\n2024-01-15,512.5p,1000\n2024-01-16,515p,2500\n",
        "line 2: '512.5p' in 'Close' is not a number"
    )]
    [InlineData("Date,Fund\n2024-01-31,0.012\n2024-02-29,0.003\n2024-03-31,0.021\n", "leaps too much to hold prices")]
    [InlineData(
        "time,what,price\n1700000001,BTC,42000\n1700000002,ETH,2500\n1700000003,BTC,42010\n",
        "'what' may tell several symbols apart"
    )]
    [InlineData("Date,Close\n15-Jan,100\n16-Jan,101\n17-Jan,103\n", "seem to have no year")]
    [InlineData("Week Ending,Close\n2024-W03,103\n2024-W02,101\n", "'2024-W03'")]
    [InlineData("Date,A,Date.1,B\n2024-01-15,1,2024-01-16,3\n2024-01-16,2,2024-01-17,4\n", "side by side")]
    [InlineData("SPX,NDX\n4700,16000\n4710,16100\n4720,16050\n", "Pass --column")]
    [InlineData("Date,Close\n24.01.15,100\n24.01.16,101\n24.01.17,103\n", "could be day-first or year-first")]
    [InlineData(
        "date;close\n2020-01-01;1.5\n2020-01-02;1,5\n",
        "line 3: '1,5' in 'close' does not have the decimal point"
    )]
    [InlineData("date,close\n2020-01-01,1\n2020-01-02,1.2K\n", "line 3: '1.2K' in 'close' is not a number")]
    [InlineData("date,close\n2020-01-01,1\n2020-01-02,1,5\n", "line 3: the row has 3 cells and the header has 2")]
    [InlineData(
        "date,close\n2020-01-01,1\n2020-01-02,\"2\n2020-01-03,3\n2020-01-04,4\n",
        "line 3: a quotation mark is left open"
    )]
    [InlineData("date,return\n2020-01-01,1.2\n2020-01-02,-0.8\n", "looks like percent. Pass --input-unit")]
    [InlineData("date,return\n2020-01-01,101\n2020-01-02,102\n", "holds prices and not returns")]
    [InlineData(
        "date,close\n2020-01-01,-0.01\n2020-01-02,0.02\n2020-01-03,-0.01\n",
        "cannot hold prices. Pass --values"
    )]
    [InlineData("date,open,high,low\n2020-01-01,2,3,1\n2020-01-02,2,3,1\n", "Pass --column")]
    [InlineData("2020-01-01,2,300\n2020-01-02,3,100\n", "Pass --column with one of column 2, column 3")]
    [InlineData(
        "date,x,close\n2020-01-01,a,1\n2020-01-01,b,5\n2020-01-02,a,1\n2020-01-02,b,6\n",
        "pass --symbol-column"
    )]
    [InlineData("date,close,date,close\n2020-01-01,1,2020-01-02,5\n2020-01-03,2,2020-01-04,6\n", "side by side")]
    [InlineData("date,close\n2020-01-01,1\n", "it has no returns")]
    [InlineData("[{\"date\":\"2020-01-01\",\"close\":1},\n{\"date\":", "not valid JSON")]
    public void What_would_need_a_guess_is_refused_with_its_cause(string text, string cause) =>
        new Fixture().AssertRefused(Packing.Utf8(text), cause);
}
