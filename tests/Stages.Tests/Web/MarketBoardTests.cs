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
        Array.ForEach([1, 2, 3, 2], sequence => Take(Topic.States, Given.State(sequence)));
        Take(Topic.Alerts, alert);
        Take(Topic.Alerts, alert);

        var (version, states, alerts) = board.Since(0);

        Assert.Equal((3, alert), (Assert.Single(states).Sequence, Assert.Single(alerts)));
        Assert.Empty(board.Since(version).States);
    }

    [Fact]
    public void History_is_bounded_for_all_symbols_together()
    {
        var symbols = Enumerable.Range(0, 8).Select(i => $"S{i}").ToList();

        symbols.ForEach(symbol =>
            Enumerable
                .Range(1, 1000)
                .ToList()
                .ForEach(sequence => Take(Topic.States, Given.State(sequence, symbol: symbol)))
        );

        Assert.InRange(symbols.Sum(symbol => board.History(symbol, 0, 1000)!.Count), 400, 500);
    }

    [Fact]
    public void A_fit_shows_a_backfilled_symbols_regime_and_fills_its_charts_as_hindsight()
    {
        Take(Topic.Parameters, Given.Parameters with { Symbol = "SPX", Epoch = 7, State = Given.State(2, high: 0.9) });
        Array.ForEach([1, 2], sequence => Take(
                Topic.States,
                new RegimeState
                {
                    Symbol = "SPX",
                    Epoch = 7,
                    Sequence = sequence,
                    Time = Given.Day(sequence),
                    Return = 0.01,
                    Status = "warming",
                }
            ));
        Assert.Equal(0.9, board.Find("SPX")!.State.High);

        Take(Topic.States, Given.State(3, high: 0.3));

        Assert.Equal(
            [(true, true), (true, true), (true, false)],
            board.History("SPX", 0, 10)!.Select(point => (point.High > 0, point.Hindsight))
        );
    }

    [Fact]
    public void A_removed_symbol_does_not_come_back_with_its_last_states()
    {
        Take(Topic.States, Given.State(1));
        Take(Topic.Parameters, new EpochEnded(new StateId(7, 2)));
        Take(Topic.States, Given.State(2));
        Assert.Empty(board.Ranked());

        Take(Topic.States, Given.State(1, epoch: 8));

        Assert.Single(board.History("SPX", 0, 10)!);
    }

    private void Take(Topic topic, IMessage message) =>
        board.Take(
            new Received(topic, new RecordSource("", 0, 0), 1, "SPX", message.Encode())
            {
                Ended = message as EpochEnded,
            }
        );
}
