using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Alerts;
using RegimeMonitor.Alerts.Metrics;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Filter;
using RegimeMonitor.Recalibrate;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Stages.Tests;

/// <summary>No one record may stop a stage, now or at its next restore.</summary>
public sealed class PoisonTests
{
    private static readonly string[] OddValues =
    [
        "null",
        "[null]",
        "[]",
        "[[]]",
        "{}",
        "1e999",
        "-1e308",
        "-1",
        "0",
        "9223372036854775807",
        "\"\"",
        "\"\\ud800\"",
        "\"9999-12-31T23:59:59Z\"",
        "\"0001-01-01T00:00:00Z\"",
    ];

    private static readonly FilterStage Sound = new(new FilterSettings());

    /// <summary>No model forecasts so far ahead, so for the symbol BAD any state with figures throws.</summary>
    private static readonly FilterStage Faulty = new(
        new FilterSettings { Symbols = new(new FilterRules(), [new("BAD", new() { Horizons = [1_000_000] })]) }
    );

    [Fact]
    public void A_state_with_a_null_row_is_set_aside_and_does_not_displace_the_true_one()
    {
        using var alerts = new Bench(NewAlerts());
        var crash = Given.State(1, value: -0.2);
        var forged = JsonNode.Parse(crash.Encode())!;
        forged["transition"] = new JsonArray([null]);

        alerts.Push(Topic.States, "SPX", new Text(forged.ToJsonString()));
        alerts.Restart();
        alerts.Push(Topic.States, "SPX", crash);

        var rejection = Assert.Single(alerts.All<Rejection>());
        Assert.Equal(("set-aside", "SPX", 0), (rejection.Reason, rejection.Symbol, rejection.Source!.Offset));
        Assert.Contains(alerts.All<Alert>(), alert => alert.Id == "SPX:7:1:cte-breach");
    }

    [Fact]
    public void Whichever_member_of_a_state_or_an_announcement_is_spoiled_the_other_symbols_go_on()
    {
        var spoilings = Gen.Select(
            Gen.Int[0, 10_000],
            Gen.Int[0, OddValues.Length - 1].Select(i => OddValues[i]),
            Gen.Bool
        );
        var (state, announcement) = WithEveryForecast();

        spoilings.ForAll(600, Check);

        void Check((int Which, string Value, bool IsState) spoiling)
        {
            var topic = spoiling.IsState ? Topic.States : Topic.Parameters;
            var poison = Spoil(spoiling.IsState ? state : announcement, spoiling.Which, spoiling.Value);
            CheckAlertsGoOn(topic, poison);
            CheckRecalibrateGoesOn(topic, poison);
            CheckBoardGoesOn(topic, poison);
        }
    }

    [Fact]
    public void A_push_that_throws_is_set_aside_and_the_symbol_goes_on_without_it()
    {
        using var filter = new Bench(Faulty);
        filter.Arrive(new Tick("BAD", Given.Day(0)) { Return = 0.01 });

        filter.Push(Topic.Journal, "BAD", new ParametersPushed(Given.Parameters, Pin: true));
        filter.Arrive(new Tick("BAD", Given.Day(1)) { Return = 0.01 });

        Assert.Equal("set-aside", Assert.Single(filter.All<Rejection>()).Reason);
        Assert.Empty(filter.All<FitDocument>());
        Assert.Equal(
            [(1, "warming", false), (2, "warming", false)],
            filter.All<RegimeState>().Select(state => (state.Sequence, state.Status, state.Gap))
        );
    }

    [Fact]
    public void Ticks_that_throw_leave_a_gap_but_no_hole_in_the_numbering_and_no_trace_in_the_figures()
    {
        var returns = Given.Returns(20);
        using var filter = new Bench(Sound);
        filter.Push(Topic.Journal, "BAD", new ParametersPushed(Given.Parameters, Pin: true));
        foreach (var (day, value) in returns.Index())
        {
            filter.Restart(day is 10 or 11 ? Faulty : Sound);
            filter.Arrive(new Tick("BAD", Given.Day(day)) { Return = value });
            filter.Arrive(new Tick("GOOD", Given.Day(day)) { Return = value });
        }

        var withoutThem = Given.Model.CreateFilter();
        Array.ForEach([.. returns[..10], .. returns[12..]], value => withoutThem.Update(value));
        var states = filter.All<RegimeState>().ToLookup(state => state.Symbol);
        Assert.Equal(20, states["GOOD"].Count());
        Assert.Equal(
            Enumerable.Range(1, 18).Select(sequence => (sequence, sequence == 11)),
            states["BAD"].Select(state => ((int)state.Sequence, state.Gap))
        );
        Assert.Equal(withoutThem.HighProbability, states["BAD"].Last().High!.Value, 1e-12);
        Assert.Equal(["BAD", "BAD"], filter.All<Rejection>().Select(rejection => rejection.Symbol));
    }

    [Fact]
    public void A_symbol_whose_timed_work_throws_is_named_once_and_shuts_out_no_other()
    {
        var lost = new AlertRules
        {
            Heartbeat = TimeSpan.FromSeconds(1),
            Hours = new() { Zone = "Atlantis" },
        };
        var rules = new BySymbol<AlertRules>(lost with { Hours = new() }, [new("BAD", lost)]);
        using var alerts = new Bench(new AlertsStage(rules, new SymbolMetrics(new Registry().Factory, maxSymbols: 9)));
        alerts.Push(Topic.States, "BAD", Given.State(1, symbol: "BAD"));
        alerts.Push(Topic.States, "GOOD", Given.State(1, symbol: "GOOD"));

        for (var second = 0; second < 3; second++)
        {
            alerts.Advance(DateTime.UtcNow.AddSeconds(second));
        }

        Assert.Equal("BAD", Assert.Single(alerts.All<Rejection>()).Symbol);
        Assert.Equal("GOOD:7:1:stale-feed", Assert.Single(alerts.All<Alert>()).Id);
    }

    private static AlertsStage NewAlerts() =>
        new(new AlertRules { CteLimit = -0.01 }, new SymbolMetrics(new Registry().Factory, maxSymbols: 9));

    private static (byte[] State, byte[] Announcement) WithEveryForecast()
    {
        var rules = new FilterRules
        {
            Levels = [0.025],
            UpperTail = true,
            Horizons = [2],
        };
        using var filter = new Bench(
            new FilterStage(new FilterSettings { Symbols = rules, Parameters = Given.Parameters })
        );
        filter.Arrive(new Tick("BAD", Given.Day(0)) { Return = -0.2 });
        filter.Push(Topic.Journal, "BAD", new ParametersPushed(Given.Parameters, Pin: false));
        return (filter.All<RegimeState>()[0].Encode(), filter.All<FitDocument>()[^1].Encode());
    }

    /// <summary>Puts other JSON in place of one of the message's values, at any depth.</summary>
    private static Text Spoil(byte[] message, int which, string json)
    {
        var root = JsonNode.Parse(message)!;
        var values = Descendants(root).ToList();
        values[which % values.Count].ReplaceWith("HERE");
        return new Text(root.ToJsonString().Replace("\"HERE\"", json, StringComparison.Ordinal));
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node)
    {
        var children = node switch
        {
            JsonObject members => members.Select(member => member.Value),
            JsonArray items => items,
            _ => [],
        };
        return children.OfType<JsonNode>().SelectMany(child => Descendants(child).Prepend(child));
    }

    private static void CheckAlertsGoOn(Topic topic, Text poison)
    {
        using var alerts = new Bench(NewAlerts());
        alerts.Push(topic, "BAD", poison);
        alerts.Restart();
        alerts.Push(Topic.States, "SPX", Given.State(1, value: -0.2));
        Assert.Contains(alerts.All<Alert>(), alert => alert.Id == "SPX:7:1:cte-breach");
    }

    private static void CheckRecalibrateGoesOn(Topic topic, Text poison)
    {
        var stage = new RecalibrateStage(new RefitPolicy(), _ => { }, new Registry().Factory, NullLogger.Instance);
        using var recalibrate = new Bench(stage);
        recalibrate.Push(topic, "BAD", poison);
        recalibrate.Restart();
        recalibrate.Push(Topic.States, "SPX", Given.State(1));
        Assert.Contains("SPX", recalibrate.Store.Symbols);
    }

    private static void CheckBoardGoesOn(Topic topic, Text poison)
    {
        var board = new MarketBoard(totalPoints: 100);
        var source = new RecordSource("topic", 0, 0);
        board.Take(new Received(topic, source, Timestamp: 1, "BAD", poison.Encode()));
        board.Take(new Received(Topic.States, source, Timestamp: 1, "SPX", Given.State(1).Encode()));
        Assert.Contains(
            "SPX",
            JsonSerializer.Serialize(board.Ranked(), JsonSerializerOptions.Web),
            StringComparison.Ordinal
        );
    }

    private sealed record Text(string Value) : IMessage
    {
        public byte[] Encode() => Encoding.UTF8.GetBytes(Value);
    }
}
