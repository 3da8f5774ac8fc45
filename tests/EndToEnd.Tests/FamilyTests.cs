using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Models;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>Every family, through the built command and the broker. A specimen's name is also its symbol.</summary>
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
        const int Rows = 40;
        var states = deployment.Listen(Topic.States);
        var fits = deployment.Listen(Topic.Parameters);
        var names = Zoo.All.Keys.ToList();
        var ticks = names.ToDictionary(name => name, name => TicksOf(name, Rows));
        var config = WriteConfig(baskets: names.FindAll(name => Zoo.All[name].Basket is not null));

        var first = deployment.Run(Stages, "--config", config).Ready();
        var pushes = names.ConvertAll(name => deployment.Command("push", WriteParameters(name), "--symbol", name));
        pushes.ForEach(push => push.Succeeds());
        fits.WaitFor(names.Count);

        // One tick past the half, so that a basket is stopped in the middle of a row.
        static int CrashPoint(List<Tick> all) => all.Count / 2 + 1;
        deployment.Send(ticks.Values.SelectMany(all => all.Take(CrashPoint(all))));
        deployment.Settle(Stages);
        first.Kill();
        deployment.Send(ticks.Values.SelectMany(all => all.Skip(CrashPoint(all))));
        deployment.Run(Stages, "--config", config);
        deployment.Settle(Stages);

        var published = states.Drained().Texts.ToLookup(SymbolOf, Market.WithoutEpoch);
        Assert.All(names, name =>
        {
            Assert.Equal(Rows, published[name].Count());
            Assert.Equal(FilterAsFile(name, ticks[name]), published[name]);
            Schemas.Check("state", published[name].Take(3));
        });
        Schemas.Check("fit", fits.Texts);
    }

    [Fact]
    public void Recalibrate_fits_a_basket_and_a_patterns_family_which_then_raise_alerts()
    {
        var fits = deployment.Listen(Topic.Parameters);
        var alerts = deployment.Listen(Topic.Alerts);
        var threeRegimes = new
        {
            Match = "n-state",
            Model = "n-state",
            Regimes = 3,
            Mean = "by-regime",
        };
        var unfittedMembers = new { Match = "panel.*", MinReturns = 2000 };
        var config = WriteConfig(baskets: ["panel"], threeRegimes, unfittedMembers);
        deployment.Run(Stages + ",recalibrate", "--config", config).Ready();
        List<Tick> ticks = [.. TicksOf("panel", rows: 251), .. TicksOf("n-state", rows: 251)];
        var lastDay = Market.Day(250);
        var backfill = ticks.Where(tick => tick.Time < lastDay).Select(tick => tick with { History = true });
        var crash = ticks.Where(tick => tick.Time == lastDay).Select(tick => tick with { Return = -0.3 });

        deployment.Send(backfill);
        var adopted = fits.WaitFor(2).Fits;
        deployment.Send(crash);

        Assert.Equal(
            [("n-state", "n-state", 3), ("panel", "panel", 2)],
            adopted.Select(fit => (fit.Symbol, fit.Parameters.Model.Family, fit.Parameters.Model.RegimeCount)).Order()
        );
        Eventually.True(() => BreachedSymbols().Order().SequenceEqual(["n-state", "panel"]));
        Schemas.Check("fit", fits.Texts);

        IEnumerable<string> BreachedSymbols() =>
            alerts.Alerts.Where(alert => alert.Kind == "cte-breach").Select(alert => alert.Symbol);
    }

    private static string SymbolOf(string state) => (string)JsonNode.Parse(state)!["symbol"]!;

    /// <summary>The specimen's basket, if it has one, with symbols that no other specimen has.</summary>
    private static Basket? BasketOf(string name)
    {
        if (Zoo.All[name].Basket is not { } basket)
        {
            return null;
        }

        string[] members = [.. basket.Members.Select(member => $"{name}.{member}")];
        string[] factors = [.. basket.Factors.Select(factor => $"{name}.{factor}")];
        return new Basket(members, factors, basket.Weights);
    }

    private static object BasketSettingsOf(string name)
    {
        var basket = BasketOf(name)!;
        return new
        {
            Name = name,
            basket.Members,
            basket.Factors,
            basket.Weights,
            Grace = "1h",
        };
    }

    private static List<Tick> TicksOf(string name, int rows)
    {
        var observations = Zoo.All[name].Draw(rows, seed: 1);
        if (BasketOf(name) is not { } basket)
        {
            return [.. observations.Select(row => new Tick(name, row.Time) { Return = row.Return, Range = row.Range })];
        }

        string[] symbols = [.. basket.Members, .. basket.Factors];
        List<Tick> ticks = [];
        foreach (var row in observations)
        {
            double[] returns = [.. row.Members, .. row.Factors];
            ticks.AddRange(symbols.Zip(returns, (symbol, value) => new Tick(symbol, row.Time) { Return = value }));
        }

        return ticks;
    }

    /// <summary>The states that the filter command gives, with the forecasts that the config file asks for.</summary>
    private List<string> FilterAsFile(string name, List<Tick> ticks)
    {
        var lines = ticks.Select(tick => Encoding.UTF8.GetString(tick.Encode()));
        var file = scratch.Write($"{name}.jsonl", string.Join('\n', lines));
        var forecasts = Cli.Words("--levels 0.025 --upper-tail --horizons 2");
        return Cli.Run(["filter", file, "--parameters", WriteParameters(name), "--symbol", name, .. forecasts]).Lines;
    }

    private string WriteConfig(List<string> baskets, params object[] symbols)
    {
        var config = new
        {
            Baskets = baskets.Select(BasketSettingsOf),
            Symbols = symbols,
            Levels = new[] { 0.025 },
            UpperTail = true,
            Horizons = new[] { 2 },
        };
        return scratch.Write("config.json", JsonSerializer.Serialize(config, JsonSerializerOptions.Web));
    }

    private string WriteParameters(string name)
    {
        var parameters = new ParameterSet(Zoo.All[name].Model, Basket: BasketOf(name));
        var document = new JsonObject { ["parameters"] = parameters.ToJson() };
        return scratch.Write($"{name}.json", document.ToJsonString());
    }
}
