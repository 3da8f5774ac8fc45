using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Stages.Tests.Web;

public sealed class MarketBoardTests
{
    private readonly MarketBoard board = new(totalPoints: 400);

    [Fact]
    public void A_slow_reader_gets_each_symbols_latest_state_and_every_alert_once()
    {
        var alert = AlertKind.Entry.Raise("SPX", new StateId(7, 1), Given.Day(1), 0.9, 0.8, $"entered");
        Take(Topic.States, Given.State(1));
        Take(Topic.States, Given.State(2));
        Take(Topic.States, Given.State(3));
        Take(Topic.States, Given.State(2));
        Take(Topic.Alerts, alert);
        Take(Topic.Alerts, alert);

        var changes = board.Since(0);

        Assert.Equal(3, Assert.Single(changes.States).Sequence);
        Assert.Equal(alert, Assert.Single(changes.Alerts));
        Assert.Empty(board.Since(changes.Version).States);
    }

    [Fact]
    public void History_is_bounded_for_all_symbols_together()
    {
        var symbols = Enumerable.Range(0, 8).Select(i => $"S{i}").ToList();

        foreach (var symbol in symbols)
        {
            for (var sequence = 1; sequence <= 1000; sequence++)
            {
                Take(Topic.States, Given.State(sequence, symbol: symbol));
            }
        }

        Assert.InRange(symbols.Sum(symbol => HistoryOf(symbol).Count), 400, 500);
    }

    [Fact]
    public void A_fit_shows_a_backfilled_symbols_regime_and_fills_its_charts_as_hindsight()
    {
        Take(Topic.Parameters, Given.Parameters with { Symbol = "SPX", Epoch = 7, State = Given.State(2, high: 0.9) });
        Take(Topic.States, WarmingState(1));
        Take(Topic.States, WarmingState(2));
        Assert.Equal(0.9, board.Find("SPX")!.State!.High);

        Take(Topic.States, Given.State(3, high: 0.3));

        var history = HistoryOf("SPX");
        Assert.All(history, point => Assert.True(point.High > 0));
        Assert.Equal([true, true, false], history.Select(point => point.Hindsight));
    }

    [Fact]
    public void A_removed_symbol_does_not_come_back_with_its_last_states()
    {
        Take(Topic.States, Given.State(1));
        Take(Topic.Parameters, new EpochEnded(new StateId(7, 2)));
        Take(Topic.States, Given.State(2));
        Assert.Empty(board.Ranked());

        Take(Topic.States, Given.State(1, epoch: 8));

        Assert.Single(HistoryOf("SPX"));
    }

    private static RegimeState WarmingState(long sequence) =>
        new()
        {
            Symbol = "SPX",
            Epoch = 7,
            Sequence = sequence,
            Time = Given.Day(sequence),
            Return = 0.01,
            Status = "warming",
        };

    private List<HistoryPoint> HistoryOf(string symbol) => board.History(symbol, after: 0, limit: 1000)!;

    private void Take(Topic topic, IMessage message)
    {
        var source = new RecordSource("", 0, 0);
        var record = new Received(topic, source, Timestamp: 1, Key: "SPX", message.Encode())
        {
            Ended = message as EpochEnded,
        };
        board.Take(record);
    }
}
