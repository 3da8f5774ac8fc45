using RegimeMonitor.Analysis.Files;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>The ranges of real files. The figures are an independent implementation's.</summary>
public sealed class VendorRangeTests
{
    private readonly Fixture file = new();

    [Theory]
    [InlineData("sp500-daily.csv", 15567, 222.940227105)]
    [InlineData("msft-daily.csv", 9587, 256.268547231)]
    [InlineData("shanghai-daily.csv", 2764, 44.986241620)]
    [InlineData("spy-5min.csv", 20746, 22.504895007)]
    [InlineData("dax-daily.csv", 8156, 140.744651657)]
    [InlineData("dbc-daily.csv", 5042, 77.257721473)]
    [InlineData("hyg-daily.csv", 4747, 32.383092427)]
    [InlineData("tlt-daily.csv", 5929, 64.845130146)]
    [InlineData("xle-daily.csv", 6832, 154.821855639)]
    [InlineData("exports/alphavantage-daily-ibm.csv", 99, 1.901777946)]
    [InlineData("exports/binance-futures-header-ms.csv", 8063, 16.384096930)]
    [InlineData("exports/binance-noheader-ms.csv", 11, 0.056501006)]
    [InlineData("exports/binance-spot-noheader-us.csv", 11, 0.038330673)]
    [InlineData("exports/chinese-gbk-sh000001-monthly.csv", 341, 45.084385832)]
    [InlineData("exports/chinese-utf8bom-shanghai.csv", 2561, 40.762137099)]
    [InlineData("exports/firstrate-spx-1min-noheader.txt", 4720, 2.280333821)]
    [InlineData("exports/investing-en-bitcoin.csv", 4686, 308.701307934)]
    [InlineData("exports/investing-en-sp500-monthly.csv", 638, 44.976715125)]
    [InlineData("exports/investing-pt-ibovespa.csv", 4998, 105.972557014)]
    [InlineData("exports/long-bigtech-daily.csv", 9995, 246.571345177)]
    [InlineData("exports/metatrader5-eurusd-h1.csv", 7727, 8.532324383)]
    [InlineData("exports/nasdaq-2020-aapl.csv", 2517, 52.352202816)]
    [InlineData("exports/stooq-polish-wig20.csv", 999, 17.980002501)]
    [InlineData("exports/stooq-spx.csv", 2746, 32.723283682)]
    [InlineData("exports/yfinance-3row-adjclose-ndx.csv", 1495, 22.272143479)]
    [InlineData("exports/yfinance-history-tz-monthly.csv", 213, 193.855696218)]
    [InlineData("exports/yfinance-intraday-spy-5m-prepost.csv", 11300, 15.429577777)]
    public void The_known_ranges_have_the_expected_count_and_sum(string name, int count, double sum)
    {
        var ranges = KnownRanges(name);

        Assert.Equal(count, ranges.Count);
        Assert.Equal(sum, ranges.Sum(), 1e-8);
    }

    [Theory]
    [InlineData("eurusd-daily.csv")]
    [InlineData("exports/yahoo-classic-eurusd-nulls.csv")]
    public void A_file_whose_closes_are_opens_has_a_warning_and_no_ranges(string name)
    {
        Assert.Empty(KnownRanges(name));
        Assert.Contains("the closes sit on the opens", file.Said, StringComparison.Ordinal);
    }

    [Fact]
    public void A_session_has_the_range_of_its_rows_within_the_hours()
    {
        var sessions = new ReadOptions
        {
            Bar = Bar.Session,
            Sessions = [Session.TryParse("Mon-Fri 09:30-16:00")!.Value],
            GivenZone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York"),
        };

        var ranges = KnownRanges("spy-5min.csv", sessions);

        Assert.Equal(255, ranges.Count);
        Assert.Equal(3.003192785, ranges.Sum(), 1e-8);
    }

    private List<double> KnownRanges(string name, ReadOptions? options = null)
    {
        var all = file.Read(File.ReadAllBytes(Repository.MarketData(name)), options);
        return [.. all.SelectMany(series => series.Returns).Select(tick => tick.Range).OfType<double>()];
    }
}
