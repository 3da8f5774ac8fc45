using static RegimeMonitor.Stages.Tests.Filter.LiveBench;

namespace RegimeMonitor.Stages.Tests.Filter;

public sealed class SplitTests : IDisposable
{
    private readonly LiveBench filter = new();

    public SplitTests() => filter.Send(At(0, 20, 100));

    public void Dispose() => filter.Dispose();

    [Fact]
    public void A_marked_split_leaves_the_real_move_and_the_real_range()
    {
        filter.Send(At(1, 9, 101), At(1, 10, 24.75) with { Split = 4 }, At(1, 11, 25.1));
        filter.CloseDay(1);

        Assert.Equal(Math.Log(1.004), filter.States[0].Return, 1e-15);
        Assert.Equal(Math.Log(101 / 99.0), filter.States[0].Range!.Value, 1e-15);
        Assert.Empty(filter.Rejections);
    }

    [Fact]
    public void An_announced_split_applies_once_to_the_first_price_from_its_time_and_the_last_word_counts()
    {
        Announce(day: 2, ratio: 3);
        Announce(day: 2, ratio: 4);
        filter.Bench.Restart();

        filter.Send(At(1, 20, 102), At(2, 0, 25), At(3, 20, 26), At(4, 1, 26));

        double[] expected = [Math.Log(1.02), Math.Log(100 / 102.0), Math.Log(1.04)];
        Assert.Equal(expected, filter.States.Select(state => state.Return), Near.Within(1e-15));
    }

    [Fact]
    public void A_split_that_is_both_announced_and_marked_counts_once()
    {
        Announce(day: 1, ratio: 4);

        filter.Send(At(1, 9, 25) with { Split = 4 }, At(1, 10, 25.25));
        filter.CloseDay(1);

        Assert.Equal(Math.Log(1.01), filter.States[0].Return, 1e-15);
    }

    [Fact]
    public void A_late_announcement_mends_the_open_bar_by_its_last_word_and_is_refused_for_a_closed_one()
    {
        filter.Send(At(1, 9, 25), At(1, 10, 25.25));

        Announce(day: 1, ratio: 40);
        filter.Bench.Restart();
        Announce(day: 1, ratio: 4);
        filter.CloseDay(1);
        Announce(day: 1, ratio: 2);

        Assert.Equal(Math.Log(1.01), filter.States[0].Return, 1e-15);
        Assert.Null(filter.States[0].Range);
        Assert.Equal([true, true, false], filter.Answers.Select(answer => answer.Problem is null));
    }

    [Fact]
    public void A_split_moves_the_side_of_a_quote_that_was_kept()
    {
        var quote = new Tick(Symbol, Given.Day(1));
        filter.Send(quote with { Price = 100, Bid = 99, Ask = 101 });

        filter.Send(quote with { Time = Given.Day(1).AddHours(1), Bid = 25.25, Split = 4 });
        filter.CloseDay(1);

        Assert.Equal(Math.Log(1.01), filter.States[0].Return, 1e-15);
    }

    private void Announce(int day, double ratio) =>
        filter.Push(new SplitAnnounced(Request: 1, Member: null, new AnnouncedSplit(Given.Day(day), ratio)));
}
