using System.Globalization;
using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>Real files. The figures are an independent implementation's.</summary>
public sealed class VendorFileTests
{
    [Fact]
    public void Every_export_is_read_with_no_flags()
    {
        var rows = File.ReadLines(Repository.MarketData("exports-expected.csv")).Skip(1);

        Assert.All(rows.Select(Export.Parse), expected =>
        {
            var returns = Cli.JsonLines("returns", Repository.MarketData($"exports/{expected.File}"));

            Assert.Equal(expected.Symbols, returns.DistinctBy(SymbolOf).Count());
            Assert.Equal(expected.Returns, returns.Count);
            Assert.Equal(expected.FirstTime, $"{returns[0]["time"]}");
            Assert.Equal(expected.LastTime, $"{returns[^1]["time"]}");
            Assert.Equal(expected.Sum, returns.Sum(tick => (double)tick["return"]!), 1e-8);
        });
    }

    [Theory]
    [InlineData("F-F_Research_Data_Factors.CSV", "Mkt-RF", "1952-01-01", "2013-12-31", 744)]
    [InlineData("Portfolios_Formed_on_BE-ME.CSV", "Lo 30", "1963-07-01", "2022-06-30", 708)]
    public void The_first_table_of_a_monthly_file_is_read(
        string file,
        string column,
        string from,
        string to,
        int months
    )
    {
        var flags = Cli.Words($"--values returns --input-unit percent --from {from} --to {to}");

        var returns = Cli.JsonLines(["returns", Repository.MarketData(file), .. flags]);

        Assert.Equal(months, returns.Count(tick => SymbolOf(tick) == column));
    }

    [Fact]
    public void The_bad_ticks_of_2008_are_named()
    {
        var warnings = Cli.Run("returns", Repository.MarketData("eurusd-daily.csv")).Errors;

        Assert.Matches("spikes.*2008-01-08.*2008-02-08.*2008-09-08.*2008-10-08.*2008-12-08", warnings);
    }

    [Theory]
    [InlineData("none", 641.244)]
    [InlineData("constant", 641.253, 0.0217, 0.0523)]
    [InlineData("by-regime", 641.313)]
    public void Weekly_bars_of_shanghai_give_the_known_fit(
        string endogeneity,
        double logLikelihood,
        params double[] scales
    )
    {
        var sample = Cli.Words("--bar 1w --from 2011-08-01 --to 2017-04-30");
        var model = Cli.Words($"--errors normal --mean zero --endogeneity {endogeneity}");

        var fit = Cli.Json(["fit", Repository.MarketData("shanghai-daily.csv"), .. sample, .. model]);

        Assert.Equal(294, (int)fit["fit"]!["observations"]!);
        Assert.Equal("1w", $"{fit["bar"]}");
        Assert.Equal(logLikelihood, fit.LogLikelihood(), 0.01);
        Assert.All(scales, (scale, regime) => Assert.Equal(scale, (double)fit["parameters"]!["scale"]![regime]!, 1e-4));
    }

    [Fact]
    public void With_a_profile_the_opening_bar_has_few_of_the_breaches()
    {
        const string Zone = "America/New_York";
        var opening = new TimeSpan(9, 30, 0);
        using var scratch = new Scratch();
        string[] spy = [Repository.MarketData("spy-5min.csv"), "--time-zone", Zone];
        var fit = Cli.Json(["fit", .. spy, "--to", "2024-10-02", "--out", scratch["fit.json"]]);
        Schemas.Check("fit", [fit.ToJsonString()]);

        var states = Cli.JsonLines(["filter", .. spy, "--from", "2024-10-03", "--parameters", scratch["fit.json"]]);

        var breaches = states.FindAll(state => (bool)state["cteBreach"]!);
        Assert.InRange(breaches.Count, 20, 80);
        Assert.InRange(breaches.Count(state => LocalTimeOf(state) <= opening), 0, breaches.Count / 10);

        static TimeSpan LocalTimeOf(JsonNode state) =>
            TimeZoneInfo.ConvertTimeBySystemTimeZoneId((DateTime)state["time"]!, Zone).TimeOfDay;
    }

    private static string SymbolOf(JsonNode tick) => $"{tick["symbol"]}";

    /// <summary>A row of <c>exports-expected.csv</c>: a vendor's file, and the returns that it holds.</summary>
    private sealed record Export(string File, int Symbols, int Returns, string FirstTime, string LastTime, double Sum)
    {
        public static Export Parse(string row)
        {
            var cells = row.Split(',');
            return new Export(
                File: cells[0],
                Symbols: int.Parse(cells[1], CultureInfo.InvariantCulture),
                Returns: int.Parse(cells[2], CultureInfo.InvariantCulture),
                FirstTime: cells[3],
                LastTime: cells[4],
                Sum: double.Parse(cells[5], CultureInfo.InvariantCulture)
            );
        }
    }
}
