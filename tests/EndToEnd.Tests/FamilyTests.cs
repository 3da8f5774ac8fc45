using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Models;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>Every family, through the built command and the broker.</summary>
public sealed class FamilyTests : IDisposable
{
    private const string Stages = "ingest,filter,alerts";

    private readonly Scratch scratch = new();
    private readonly Deployment deployment = new();

    public void Dispose()
    {
        deployment.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void For_each_family_the_stream_with_a_crash_in_the_middle_equals_filter()
    {
        var (states, fits) = (deployment.Listen(Topic.States), deployment.Listen(Topic.Parameters));
        var ticks = Zoo.All.Keys.ToDictionary(name => name, name => TicksOf(name, 40));
        string[] config =
        [
            "--config",
            Config(Zoo.All.Keys.Where(name => Zoo.All[name].Basket is not null).Select(Describe)),
        ];

        var first = deployment.Run(Stages, config).Ready();
        Zoo.All.Keys.Select(name => deployment.Command("push", ParametersOf(name), "--symbol", name))
            .ToList()
            .ForEach(push => push.Succeeds());
        fits.WaitFor(Zoo.All.Count);

        // A basket is stopped in the middle of a row.
        deployment.Send(ticks.Values.SelectMany(all => all[..(all.Count / 2 + 1)]));
        deployment.Settle(Stages);
        first.Kill();
        deployment.Send(ticks.Values.SelectMany(all => all[(all.Count / 2 + 1)..]));
        deployment.Run(Stages, config);
        deployment.Settle(Stages);

        var published = states
            .Drained()
            .Texts.ToLookup(text => (string)JsonNode.Parse(text)!["symbol"]!, Market.WithoutEpoch);
        Assert.All(Zoo.All.Keys, name =>
        {
            var file = scratch.Write(
                $"{name}.jsonl",
                string.Join('\n', ticks[name].Select(tick => System.Text.Encoding.UTF8.GetString(tick.Encode())))
            );

            Assert.Equal(40, published[name].Count());
            Assert.Equal(
                Cli.Run(
                    "filter",
                    file,
                    "--parameters",
                    ParametersOf(name),
                    "--symbol",
                    name,
                    "--levels",
                    "0.025",
                    "--upper-tail",
                    "--horizons",
                    "2"
                ).Lines,
                published[name]
            );
            Schemas.Check("state", published[name].Take(3));
        });
        Schemas.Check("fit", fits.Texts);
    }

    [Fact]
    public void Recalibrate_fits_a_basket_and_a_patterns_family_which_then_raise_alerts()
    {
        var (fits, alerts) = (deployment.Listen(Topic.Parameters), deployment.Listen(Topic.Alerts));
        var config = Config(
            [Describe("panel")],
            new
            {
                Match = "n-state",
                Model = "n-state",
                Regimes = 3,
                Mean = "by-regime",
            },
            new { Match = "panel.*", MinReturns = 2000 }
        );
        deployment.Run(Stages + ",recalibrate", "--config", config).Ready();
        List<Tick>[] all = [TicksOf("panel", 251), TicksOf("n-state", 251)];

        deployment.Send(
            all.SelectMany(ticks => ticks)
                .Where(tick => tick.Time < Market.Day(250))
                .Select(tick => tick with { History = true })
        );
        var adopted = fits.WaitFor(2).Records.ConvertAll(record => FitDocument.TryDecode(record.Value)!);
        deployment.Send(
            all.SelectMany(ticks => ticks)
                .Where(tick => tick.Time == Market.Day(250))
                .Select(tick => tick with { Return = -0.3 })
        );

        Assert.Equal(
            [("n-state", "n-state", 3), ("panel", "panel", 2)],
            adopted.Select(fit => (fit.Symbol, fit.Parameters.Model.Family, fit.Parameters.Model.RegimeCount)).Order()
        );
        Eventually.True(() =>
            alerts
                .Alerts.Where(alert => alert.Kind == "cte-breach")
                .Select(alert => alert.Symbol)
                .Order()
                .SequenceEqual(["n-state", "panel"])
        );
        Schemas.Check("fit", fits.Texts);
    }

    private static Basket? BasketOf(string name) =>
        Zoo.All[name].Basket is { } basket
            ? new(
                [.. basket.Members.Select(member => $"{name}.{member}")],
                [.. basket.Factors.Select(factor => $"{name}.{factor}")],
                basket.Weights
            )
            : null;

    private static object Describe(string name) =>
        new
        {
            Name = name,
            BasketOf(name)!.Members,
            BasketOf(name)!.Factors,
            BasketOf(name)!.Weights,
            Grace = "1h",
        };

    private static List<Tick> TicksOf(string name, int rows) =>
        BasketOf(name) is var basket
            ?
            [
                .. Zoo.All[name]
                    .Draw(rows, seed: 1)
                    .SelectMany(row =>
                        (
                            basket is null
                                ? [(name, row.Return)]
                                : basket.Members.Concat(basket.Factors).Zip(row.Members.Concat(row.Factors))
                        ).Select(column => new Tick(column.Item1, row.Time) { Return = column.Item2 })
                    ),
            ]
            : [];

    private string Config(IEnumerable<object> baskets, params object[] symbols) =>
        scratch.Write(
            "config.json",
            JsonSerializer.Serialize(
                new
                {
                    baskets,
                    symbols,
                    Levels = (double[])[0.025],
                    UpperTail = true,
                    Horizons = (int[])[2],
                },
                JsonSerializerOptions.Web
            )
        );

    private string ParametersOf(string name) =>
        scratch.Write(
            $"{name}.json",
            new JsonObject
            {
                ["parameters"] = new ParameterSet(Zoo.All[name].Model, Basket: BasketOf(name)).ToJson(),
            }.ToJsonString()
        );
}
