using System.Text.Json;
using RegimeMonitor.Models;

namespace RegimeMonitor.Stages.Tests.Stored;

/// <summary>Writes the samples of a new format. CONTRIBUTING.md has the command.</summary>
public class SampleWriter
{
    private static readonly JsonSerializerOptions Indented = new(JsonSerializerOptions.Web) { WriteIndented = true };

    [Fact(Explicit = true)]
    public void Write_the_samples()
    {
        var folder = StoredFormatTests.FolderOf(StoredFormatTests.Current);
        Assert.False(
            Directory.Exists(folder),
            "Samples are never replaced. Raise the version of the format that has changed."
        );

        Directory.CreateDirectory(Path.Combine(folder, "parameters"));
        File.WriteAllText(Path.Combine(folder, "config.json"), JsonSerializer.Serialize(Config(), Indented) + "\n");
        var fits = Fits();
        foreach (var (symbol, fit) in fits)
        {
            File.WriteAllBytes(Path.Combine(folder, "parameters", $"{symbol}.json"), [.. fit.Encode(), (byte)'\n']);
        }

        using var deployment = new StoredDeployment(folder, fromCheckpoints: false);
        deployment.Write("journal", SampleJournal.BeforeCheckpoint(fits));
        deployment.Write("journal-after", SampleJournal.AfterCheckpoint());
        deployment.Play("journal");
        deployment.WriteCheckpoints();
        File.WriteAllLines(Path.Combine(folder, "published.jsonl"), deployment.Play("journal-after"));
    }

    private static object Config() =>
        new
        {
            Levels = (double[])[0.025],
            CteLimit = -0.04,
            Symbols = (object[])
                [
                    new
                    {
                        Match = "BARS",
                        Bar = "1h",
                        TimeZone = "Europe/Berlin",
                        Heartbeat = "2h",
                        Hours = "Mon-Fri 09:00-17:30",
                        Holidays = (string[])["2026-12-24"],
                    },
                    new
                    {
                        Match = "SESSION",
                        Bar = "session",
                        Hours = "Mon-Sun 08:00-16:00",
                        Preview = "5s",
                        PrintLimit = 3,
                    },
                    new
                    {
                        Match = "graded",
                        Model = "graded",
                        UpperTail = true,
                        Window = 500,
                        RefitEvery = 100,
                    },
                ],
            Baskets = Zoo
                .All.Where(entry => entry.Value.Basket is not null)
                .Select(entry => new
                {
                    Name = entry.Key,
                    entry.Value.Basket!.Members,
                    entry.Value.Basket.Factors,
                    entry.Value.Basket.Weights,
                }),
            Feeds = new
            {
                Trades = new
                {
                    Topic = "exchange.trades",
                    Symbol = "/s",
                    Time = "/T",
                    Price = "/p",
                },
            },
            Subscriptions = new
            {
                Risk = new
                {
                    Url = "https://chat.example/hooks/regime",
                    Format = "slack",
                    Severities = (string[])["critical"],
                },
            },
        };

    /// <summary>Parameters of every family, and one set with a time-of-day profile, by symbol.</summary>
    private static Dictionary<string, FitDocument> Fits()
    {
        var fits = Zoo.All.ToDictionary(
            entry => entry.Key,
            entry => FitDocument.Of(new ParameterSet(entry.Value.Model, Basket: entry.Value.Basket))
        );

        Observation[] hourly =
        [
            .. Given.Returns(400).Select((value, hour) => new Observation(Given.Day(0).AddHours(hour), value)),
        ];
        var options = new FitOptions { TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin") };
        fits["BARS"] = FitDocument.Of(ParameterSet.Fit(hourly, options), hourly, bar: null);
        return fits;
    }
}
