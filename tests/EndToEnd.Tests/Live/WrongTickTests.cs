using System.Text;
using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Live;

/// <summary>A wrong close, or a trade that is sent again, leaves no trace in the figures that follow.</summary>
public sealed class WrongTickTests
{
    private static readonly string[] Blend = ["--parameters", Repository.Input("blend-parameters.json")];

    [Fact]
    public void After_a_bad_print_the_forecasts_are_those_of_the_series_without_it()
    {
        var file = Repository.Input("one-bad-print.jsonl");
        using var desk = new Desk();
        var soundLines = File.ReadLines(file).Where(line => !line.Contains("9961.0", StringComparison.Ordinal));
        var expected = Filter(desk.Files.Write("sound.jsonl", string.Join('\n', soundLines)));
        desk.Run(Desk.StagesWithoutFits, Blend).Ready();

        SendLines(desk, file);
        desk.Deployment.Settle(Desk.StagesWithoutFits);

        var states = desk.States.Drained().States;
        Assert.Equal(Cli.Run(["filter", file, .. Blend]).Lines, desk.States.Texts.Select(Market.WithoutEpoch));
        Assert.Equal(new DateTime(2024, 3, 11), Assert.Single(states, state => state.Suspect).Time);
        Assert.Equal(new DateTime(2024, 3, 12), Assert.Single(states, state => state.Healed).Time);
        var sound = states.FindAll(state => !state.Suspect);
        Assert.Equal(expected.SelectMany(Figures), sound.SelectMany(Figures), Near.Within(1e-10));
        Schemas.Check("state", desk.States.Texts);
    }

    [Fact]
    public void After_a_bad_print_the_next_fit_is_that_of_the_series_without_it()
    {
        const int Returns = 300;
        const double Jump = 4.5;
        using var desk = new Desk($""" "minReturns": {Returns} """);
        var fits = desk.Deployment.Listen(Topic.Parameters);
        desk.Run("ingest,filter,recalibrate", Blend).Ready();

        // A version is a hash of every digit. With few binary digits, the two spoilt returns add up exactly.
        var returns = Market.Returns("SOUND").Take(Returns);
        var sound = returns.Select(tick => tick with { Return = (float)tick.Return!.Value }).ToList();
        var next = sound[200];
        Tick[] print =
        [
            next with
            {
                Time = next.Time.AddHours(-1),
                Return = Jump,
            },
            next with
            {
                Return = next.Return - Jump,
            },
        ];
        List<Tick> spoilt = [.. sound[..200], .. print, .. sound[201..]];
        desk.Send([.. sound, .. spoilt.Select(tick => tick with { Symbol = "SPOILT" })]);

        // Each symbol announces the given parameters first.
        var fitted = fits.WaitFor(4).Fits.Where(fit => fit.Fit is not null).ToDictionary(fit => fit.Symbol!);
        Assert.Equal(Returns, fitted["SPOILT"].Fit!.Observations);
        Assert.Equal(fitted["SOUND"].Version, fitted["SPOILT"].Version);
    }

    [Fact]
    public void Trades_that_are_sent_again_with_their_ids_give_no_further_state()
    {
        using var desk = new Desk();
        int[] ids = [1, 2, 3, 4, 1, 2, 3, 4, 5, 6];
        var trades = File.ReadLines(Repository.Input("resent-trades.jsonl")).Zip(ids, WithId);
        var file = desk.Files.Write("trades.jsonl", string.Join('\n', trades));
        desk.Run("ingest,filter", Blend).Ready();

        SendLines(desk, file);
        desk.Deployment.Settle("ingest,filter");

        double[] prices = [100, 100.1, 100.3, 100.6, 100.5, 100.4];
        var expected = prices.Zip(prices.Skip(1), (before, after) => Math.Log(after / before)).ToList();
        Prices.AssertReturns(expected, desk.States.Drained().States);
        Prices.AssertReturns(expected, Filter(file));
        Assert.Equal(
            ["late", "duplicate", "duplicate", "duplicate"],
            desk.Rejected.Drained().Texts.Select(text => (string?)JsonNode.Parse(text)!["reason"])
        );
    }

    private static string WithId(string line, int id)
    {
        var trade = JsonNode.Parse(line)!;
        trade["id"] = id;
        return trade.ToJsonString();
    }

    /// <summary>Publishes the lines as they are, where <c>replay</c> would tidy them up first.</summary>
    private static void SendLines(Desk desk, string file)
    {
        foreach (var line in File.ReadLines(file))
        {
            desk.Deployment.SendText(key: null, line);
        }
    }

    private static List<RegimeState> Filter(string file) =>
        Cli.Run(["filter", file, .. Blend])
            .Lines.ConvertAll(line => RegimeState.TryDecode(Encoding.UTF8.GetBytes(line))!);

    private static double[] Figures(RegimeState state) =>
        [state.High!.Value, state.Next!.Volatility, state.Next.ValueAtRisk, state.Next.Cte];
}
