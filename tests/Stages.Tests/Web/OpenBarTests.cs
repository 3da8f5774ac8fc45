using System.Text;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Stages.Tests.Web;

public sealed class OpenBarTests
{
    private readonly MarketBoard board = new(totalPoints: 400);

    private RegimeState? OnShow => board.Find("SPX")?.Preview;

    [Fact]
    public void An_open_bar_is_shown_until_its_state_comes_and_does_not_come_back()
    {
        Take(Topic.States, Given.State(1));
        Take(Topic.Previews, Preview(2, value: -0.02));
        Assert.Equal(-0.02, OnShow?.Return);

        Take(Topic.States, Given.State(2));
        Assert.Null(OnShow);

        Take(Topic.Previews, Preview(2, value: -0.02));
        Assert.Null(OnShow);
    }

    [Fact]
    public void A_preview_that_overtakes_the_states_outlasts_those_of_earlier_bars()
    {
        Take(Topic.Previews, Preview(3));
        Take(Topic.States, Given.State(1));
        Take(Topic.States, Given.State(2));

        Assert.Equal(3, OnShow?.Sequence);
    }

    [Fact]
    public void Previews_that_come_again_do_not_take_the_open_bar_back_in_time()
    {
        Take(Topic.Previews, Preview(3, value: -0.04, minute: 2));
        Take(Topic.Previews, Preview(2, value: 0.01, minute: 9));
        Take(Topic.Previews, Preview(3, value: -0.01, minute: 1));

        Assert.Equal(-0.04, OnShow?.Return);
    }

    [Fact]
    public void Of_two_previews_with_one_time_the_later_on_the_topic_is_shown()
    {
        Take(Topic.Previews, Preview(1, value: -0.01));
        Take(Topic.Previews, Preview(1, value: -0.02));

        Assert.Equal(-0.02, OnShow?.Return);
    }

    [Fact]
    public void A_symbol_is_on_the_board_while_its_first_bar_is_open()
    {
        Take(Topic.Previews, Preview(1));

        var detail = Assert.Single(board.Ranked());
        Assert.Equal("SPX", detail.Symbol);
        Assert.Null(detail.State);
        Assert.Empty(board.History("SPX", after: 0, limit: 10)!);
    }

    [Fact]
    public void A_state_of_a_new_epoch_ends_the_open_bar_of_the_old_one()
    {
        Take(Topic.Previews, Preview(500));
        Take(Topic.States, Given.State(1, epoch: 8));

        Assert.Null(OnShow);
    }

    [Fact]
    public void A_removed_symbol_does_not_come_back_with_its_last_previews()
    {
        Take(Topic.Previews, Preview(3));
        Take(Topic.Parameters, new EpochEnded(new StateId(7, 2)));
        Take(Topic.Previews, Preview(3, minute: 1));

        Assert.Empty(board.Ranked());
    }

    [Fact]
    public void The_open_bar_of_a_new_epoch_outlasts_the_news_that_the_old_one_has_ended()
    {
        Take(Topic.States, Given.State(2));
        Take(Topic.Previews, Preview(400) with { Epoch = 8 });
        Take(Topic.Parameters, new EpochEnded(new StateId(7, 2)));

        Assert.Equal(400, OnShow?.Sequence);
    }

    [Fact]
    public void A_slow_reader_gets_the_latest_preview_once_and_no_state_again()
    {
        Take(Topic.States, Given.State(1));
        var seen = board.Version;
        Take(Topic.Previews, Preview(2, value: -0.01, minute: 1));
        Take(Topic.Previews, Preview(2, value: -0.02, minute: 2));

        var changes = board.Since(seen);

        Assert.Equal(-0.02, Assert.Single(changes.Previews).Return);
        Assert.Empty(changes.States);
        Assert.Empty(board.Since(changes.Version).Previews);
        Assert.Empty(board.Since(seen, symbol: "OTHER").Previews);
    }

    [Fact]
    public void A_calm_symbol_whose_open_bar_is_past_its_cte_ranks_above_a_volatile_one()
    {
        Take(Topic.States, Given.State(1, high: 0.9, symbol: "WILD"));
        Take(Topic.States, Given.State(1, high: 0.1));
        Take(Topic.Previews, Preview(2, value: -0.04));
        Assert.Equal(["WILD", "SPX"], board.Ranked().Select(detail => detail.Symbol));

        Take(Topic.Previews, Preview(2, value: -0.06));

        Assert.Equal(["SPX", "WILD"], board.Ranked().Select(detail => detail.Symbol));
    }

    [Theory]
    [InlineData("")]
    [InlineData("[1]")]
    [InlineData("""{"epoch":"seven"}""")]
    [InlineData("""{"epoch":1e99}""")]
    [InlineData("""{"epoch":7,"sequence":9,"time":"noon"}""")]
    [InlineData("""{"epoch":7,"sequence":9,"time":"2030-01-01T00:00:00Z",""")]
    [InlineData("""{"epoch":7,"sequence":9,"time":"2030-01-01T00:00:00Z","symbol":"SPX","return":0,"status":"open"}""")]
    public void A_record_that_is_no_preview_is_not_shown_and_does_not_hold_back_the_next(string text)
    {
        board.Take(Record(Topic.Previews, Encoding.UTF8.GetBytes(text)));
        Assert.Empty(board.Ranked());

        Take(Topic.Previews, Preview(1));

        Assert.Equal(1, OnShow?.Sequence);
    }

    private static RegimeState Preview(long sequence, double value = 0.001, int minute = 0) =>
        Given.State(sequence, value: value) with
        {
            Status = RegimeState.Open,
            Time = Given.Day(sequence - 1).AddMinutes(minute),
            ClosesAt = Given.Day(sequence),
        };

    private static Received Record(Topic topic, byte[]? value) =>
        new(topic, new RecordSource("", 0, 0), Timestamp: 1, Key: "SPX", value);

    private void Take(Topic topic, IMessage message) =>
        board.Take(Record(topic, message.Encode()) with { Ended = message as EpochEnded });
}
