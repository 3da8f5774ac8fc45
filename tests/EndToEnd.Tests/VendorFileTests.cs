using System.Globalization;
using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>Real files. The figures are an independent implementation's.</summary>
public sealed class VendorFileTests
{
    [Fact]
    public void Every_export_is_read_with_no_flags() =>
        Assert.All(
            File.ReadLines(Repository.MarketData("exports-expected.csv")).Skip(1).Select(line => line.Split(',')),
            expected =>
            {
                var returns = Lines("returns", Repository.MarketData($"exports/{expected[0]}"));

                Assert.Equal(
                    expected[1..5].ToList(),
                    [
                        $"{returns.DistinctBy(tick => $"{tick["symbol"]}").Count()}",
                        $"{returns.Count}",
                        $"{returns[0]["time"]}",
                        $"{returns[^1]["time"]}",
                    ]
                );
                Assert.Equal(
                    double.Parse(expected[5], CultureInfo.InvariantCulture),
                    returns.Sum(tick => (double)tick["return"]!),
                    1e-8
                );
            }
        );

    [Theory]
    [InlineData("F-F_Research_Data_Factors.CSV", "Mkt-RF", "1952-01-01", "2013-12-31", 744)]
    [InlineData("Portfolios_Formed_on_BE-ME.CSV", "Lo 30", "1963-07-01", "2022-06-30", 708)]
    public void The_first_table_of_a_monthly_file_is_read(
        string file,
        string column,
        string from,
        string to,
        int months
    ) =>
        Assert.Equal(
            months,
            Lines(
                    "returns",
                    Repository.MarketData(file),
                    "--values",
                    "returns",
                    "--input-unit",
                    "percent",
                    "--from",
                    from,
                    "--to",
                    to
                )
                .Count(tick => $"{tick["symbol"]}" == column)
        );

    [Fact]
    public void The_bad_ticks_of_2008_are_named() =>
        Assert.Matches(
            "spikes.*2008-01-08.*2008-02-08.*2008-09-08.*2008-10-08.*2008-12-08",
            Cli.Run("returns", Repository.MarketData("eurusd-daily.csv")).Errors
        );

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
        var fit = Cli.Json(
            "fit",
            Repository.MarketData("shanghai-daily.csv"),
            "--bar",
            "1w",
            "--from",
            "2011-08-01",
            "--to",
            "2017-04-30",
            "--errors",
            "normal",
            "--mean",
            "zero",
            "--endogeneity",
            endogeneity
        );

        Assert.Equal((294, "1w"), ((int)fit["fit"]!["observations"]!, $"{fit["bar"]}"));
        Assert.Equal(logLikelihood, (double)fit["fit"]!["logLikelihood"]!, 0.01);
        Assert.All(scales, (scale, regime) => Assert.Equal(scale, (double)fit["parameters"]!["scale"]![regime]!, 1e-4));
    }

    [Fact]
    public void With_a_profile_the_opening_bar_has_few_of_the_breaches()
    {
        using var scratch = new Scratch();
        string[] spy = [Repository.MarketData("spy-5min.csv"), "--time-zone", "America/New_York"];
        Schemas.Check(
            "fit",
            [Cli.Json(["fit", .. spy, "--to", "2024-10-02", "--out", scratch["fit.json"]]).ToJsonString()]
        );

        var breaches = Lines(["filter", .. spy, "--from", "2024-10-03", "--parameters", scratch["fit.json"]])
            .Where(state => (bool)state["cteBreach"]!)
            .Select(state =>
                TimeZoneInfo.ConvertTimeBySystemTimeZoneId((DateTime)state["time"]!, "America/New_York").TimeOfDay
            )
            .ToList();

        Assert.InRange(breaches.Count, 20, 80);
        Assert.InRange(breaches.Count(time => time <= new TimeSpan(9, 30, 0)), 0, breaches.Count / 10);
    }

    private static List<JsonNode> Lines(params string[] arguments) =>
        Cli.Run(arguments).Lines.ConvertAll(line => JsonNode.Parse(line)!);
}
