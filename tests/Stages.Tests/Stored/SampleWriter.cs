using System.Text.Json;
using RegimeMonitor.Models;

namespace RegimeMonitor.Stages.Tests.Stored;

/// <summary>Writes the samples of a new format. docs/architecture.md has the command.</summary>
public class SampleWriter
{
    private const int Rows = 12;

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
        var fits = Zoo.All.ToDictionary(
            entry => entry.Key,
            entry => FitDocument.Of(new ParameterSet(entry.Value.Model, Basket: entry.Value.Basket))
        );
        fits["BARS"] = IntradayFit();
        fits.ToList()
            .ForEach(fit =>
                File.WriteAllBytes(
                    Path.Combine(folder, "parameters", $"{fit.Key}.json"),
                    [.. fit.Value.Encode(), (byte)'\n']
                )
            );

        // The checkpoints fall inside a basket's row and inside a bar.
        var ticks = Zoo
            .All.Keys.Select(TicksOf)
            .Append([
                .. Enumerable
                    .Range(0, Rows)
                    .Select(i => new Tick("BARS", Given.Day(9000).AddMinutes(25 * i)) { Price = 100 + Math.Sin(i) }),
            ])
            .ToList();
        (string?, JournalEntry)[] before =
        [
            (null, new TicksLost("market.ticks", 0, TopicIsNew: true)),
            .. fits.Select(fit => (fit.Key, new ParametersPushed(fit.Value, Pin: fit.Key == "latent"))),
            .. Arrivals(
                [
                    .. ticks.SelectMany(all => all[..(all.Count * 5 / 6 - 1)]),
                    .. ((string[])["WARM", "FITTED", "GONE"]).Select(name => new Tick(name, Given.Day(0))
                    {
                        Return = 0.01,
                        History = true,
                    }),
                ],
                0
            ),
            ("WARM", new FitDeclined("it has no regimes", new StateId(1_700_000_000_000, 1))),
            ("FITTED", new FitProposed(Given.Parameters, new StateId(1_700_000_000_000, 1))),
            ("GONE", new ResetRequested(Remove: true)),
        ];
        (string?, JournalEntry)[] after =
        [
            .. Arrivals([new("WARM", Given.Day(0)) { Return = 0.5 }], 0),
            .. Arrivals(
                [
                    .. ticks.SelectMany(all => all[(all.Count * 5 / 6 - 1)..]),
                    .. ((string[])["WARM", "FITTED", "GONE"]).Select(name => new Tick(name, Given.Day(1))
                    {
                        Return = -0.2,
                    }),
                ],
                1000
            ),
            ("BARS", new BarClosed(Given.Day(9000).AddHours(5))),
            ("latent", new ResetRequested(Remove: false)),
        ];

        using var deployment = new StoredDeployment(folder, fromCheckpoints: false);
        deployment.Write("journal", Records(before, 0));
        deployment.Write("journal-after", Records(after, 1000));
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

    private static FitDocument IntradayFit()
    {
        Observation[] returns =
        [
            .. Given.Returns(400).Select((value, hour) => new Observation(Given.Day(0).AddHours(hour), value)),
        ];
        return FitDocument.Of(
            ParameterSet.Fit(
                returns,
                new FitOptions { TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin") }
            ),
            returns,
            bar: null
        );
    }

    private static List<Tick> TicksOf(string name) =>
        [
            .. Zoo.All[name]
                .Draw(Rows, seed: 1)
                .SelectMany(row =>
                    Zoo.All[name].Basket is { } basket
                        ? basket
                            .Members.Concat(basket.Factors)
                            .Zip(row.Members.Concat(row.Factors), (member, value) =>
                                new Tick(name, row.Time) { Return = value, Member = member }
                            )
                        : [new Tick(name, row.Time) { Return = row.Return }]
                ),
        ];

    private static IEnumerable<(string?, JournalEntry)> Arrivals(Tick[] ticks, int from) =>
        ticks.Select(
            (tick, index) =>
                (
                    (string?)tick.Symbol,
                    (JournalEntry)
                        new TickArrived(tick, new RecordSource("market.ticks", 0, from + index), 1_700_000_000_000)
                )
        );

    private static IEnumerable<StoredRecord> Records((string? Key, JournalEntry Entry)[] entries, int from) =>
        entries.Select((entry, index) => new StoredRecord(from + index, entry.Key, entry.Entry.Encode()));
}
