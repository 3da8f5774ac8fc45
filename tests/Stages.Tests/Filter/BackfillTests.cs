using CsCheck;
using RegimeMonitor.Analysis.Backfills;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Backfills;
using static RegimeMonitor.Stages.Tests.Filter.LiveBench;

namespace RegimeMonitor.Stages.Tests.Filter;

public sealed class BackfillTests
{
    private static readonly FilterRules NoBars = new();
    private static readonly DateTime Later = Given.Day(50_000);

    [Fact]
    public void The_new_epoch_has_the_files_returns_then_the_live_ones_and_the_feed_goes_on()
    {
        using var filter = new LiveBench(NoBars);
        filter.Send(At(8, 0, 200), At(9, 0, 400), At(10, 0, 202), At(11, 0, 204));

        Backfill(filter, NoBars, [At(7, 0, 99), At(8, 0, 100), At(9, 0, 101)]);
        filter.Send(At(12, 0, 206));

        double[] expected = [.. Steps(99, 100, 101), .. Steps(400, 202, 204, 206)];
        var states = NewEpoch(filter);
        Assert.Equal(expected, states.Select(state => state.Return));
        Assert.Equal([1, 2, 3, 4, 5], states.Select(state => state.Sequence));
        Assert.Equal([true, true, true, true, false], states.Select(state => state.History));
        Assert.Equal(3, Assert.Single(filter.Bench.All<EpochEnded>()).Last.Sequence);
        Assert.Equal(states[3].Id, Assert.Single(filter.Answers).Last);
        Assert.Empty(filter.Rejections);
    }

    [Fact]
    public void Wherever_the_backfill_and_restarts_fall_among_the_ticks_the_history_is_the_same()
    {
        var prices = Walk(days: 2600);
        Gen.Select(Gen.Int[2300, 2599], Gen.Int[0, 5], Gen.Int[0, 5])
            .ForAll(10, (draw) =>
            {
                var (fedUpTo, ticksPerSlice, restartAt) = draw;
                using var filter = new LiveBench(NoBars);
                filter.Send(prices[2200..fedUpTo]);
                var unfed = new Queue<Tick>(prices[fedUpTo..]);

                // The sender knows of the live returns up to a little before its pieces arrive.
                var known = filter.States.SkipLast(20).Select(state => state.ToObservation(null));
                PartsOf(NoBars, prices[..2250], [.. known]).ForEach(filter.Push);
                for (var slice = 0; filter.FollowCue(); slice++)
                {
                    filter.Send(Enumerable.Range(0, Math.Min(ticksPerSlice, unfed.Count)).Select(_ => unfed.Dequeue()));
                    if (slice == restartAt)
                    {
                        filter.Bench.Restart();
                    }
                }

                filter.Send(unfed);

                Assert.Equal(
                    Steps([.. prices.Select(tick => tick.Price!.Value)]),
                    NewEpoch(filter).Select(state => state.Return)
                );
                Assert.Equal(fedUpTo - 1, NewEpoch(filter).Count(state => state.History));
                Assert.Empty(filter.Rejections);
            });
    }

    [Fact]
    public void Nothing_changes_until_the_last_piece_and_one_that_lacks_a_piece_is_refused()
    {
        using var filter = new LiveBench(NoBars);
        var parts = PartsOf(NoBars, Walk(days: 25_000), live: []);
        filter.Send(At(30_000, 0, 100));

        filter.Push(parts[0]);
        filter.Send(At(30_001, 0, 101));
        filter.Push(parts[2]);
        filter.Send(At(30_002, 0, 102));

        Assert.Equal(3, parts.Count);
        Assert.Equal([1, 2], filter.States.Select(state => state.Sequence));
        Assert.Single(filter.States.DistinctBy(state => state.Epoch));
        Assert.Contains("is missing", Assert.Single(filter.Answers).Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void The_open_bar_carries_over_and_wins_over_the_files_row_for_it()
    {
        using var filter = new LiveBench();
        filter.Send(At(2, 20, 100), At(3, 9, 101), At(3, 10, 99));

        Backfill(filter, Daily, [At(1, 0, 98), At(2, 0, 100), At(3, 0, 77)]);
        filter.Send(At(3, 11, 100.5));
        filter.CloseDay(3);

        var states = NewEpoch(filter);
        Assert.Equal(Steps(98, 100, 100.5), states.Select(state => state.Return));
        Assert.Equal(Math.Log(101 / 99.0), states[1].Range!.Value, 1e-15);
        Assert.False(states[1].History);
    }

    [Fact]
    public void A_file_that_corrects_the_last_close_corrects_the_open_bar_too()
    {
        using var filter = new LiveBench();
        filter.Send(At(1, 20, 99), At(2, 20, 1000), At(3, 9, 101), At(3, 10, 99.5));

        Backfill(filter, Daily, [At(0, 0, 98), At(1, 0, 99), At(2, 0, 100)]);
        filter.CloseDay(3);

        Assert.Equal(Steps(98, 99, 100, 99.5), NewEpoch(filter).Select(state => state.Return), Near.Within(1e-14));
        Assert.Equal(Math.Log(101 / 99.5), NewEpoch(filter)[^1].Range!.Value, 1e-14);
    }

    [Fact]
    public void A_history_in_the_wrong_scale_is_put_right_by_the_next_and_never_changes_a_close_of_the_feed()
    {
        using var filter = new LiveBench();
        Backfill(filter, Daily, [At(0, 0, 9800), At(1, 0, 10_000)]);
        filter.Send(At(2, 9, 101), At(2, 10, 102));

        Backfill(filter, Daily, [At(0, 0, 98), At(1, 0, 100)]);
        filter.Send(At(3, 9, 103));
        Backfill(filter, Daily, [At(0, 0, 49), At(1, 0, 50), At(2, 0, 51)]);
        filter.CloseDay(3);

        Assert.Equal(Math.Log(1.02), filter.States.First(state => !state.History).Return, 1e-14);
        Assert.Equal(Math.Log(103 / 102.0), filter.States[^1].Return, 1e-14);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_suspect_last_return_can_still_be_healed_after_a_backfill(bool isFittedFirst)
    {
        using var filter = new LiveBench(NoBars);
        using var clean = new LiveBench(NoBars);
        var push = new ParametersPushed(Given.Parameters, Pin: false);
        filter.Push(push);
        filter.Send([.. Walk(days: 20), At(20, 0, 1000)]);
        clean.Send([.. Walk(days: 20), At(21, 0, 100)]);

        Backfill(filter, NoBars, Walk(days: 20));
        filter.Bench.Restart();
        if (isFittedFirst)
        {
            filter.Push(push);
        }

        filter.Send(At(21, 0, 100));
        foreach (var bench in (LiveBench[])[filter, clean])
        {
            bench.Push(push);
            bench.Send(At(22, 0, 101));
        }

        Assert.True(filter.States is [.., { Suspect: true, History: true }, { Healed: true }, _]);
        Assert.Equal(clean.States[^1].Next!.Cte, filter.States[^1].Next!.Cte, 1e-12);
    }

    [Fact]
    public void A_backfill_that_a_reset_cuts_short_is_answered()
    {
        using var filter = new LiveBench(NoBars);
        Backfill(filter, NoBars, Walk(days: 1500));

        filter.Push(new ResetRequested(Remove: true));

        Assert.Contains("cut it short", Assert.Single(filter.Answers).Problem, StringComparison.Ordinal);
        Assert.False(filter.FollowCue());
    }

    [Theory]
    [InlineData(4, 2)]
    [InlineData(40, 1)]
    public void A_feed_in_its_first_bar_takes_the_files_last_close_only_if_that_is_recent(int today, int states)
    {
        using var filter = new LiveBench();
        filter.Send(At(today, 9, 103));

        Backfill(filter, Daily, [At(0, 0, 98), At(1, 0, 100)]);
        filter.CloseDay(today);

        Assert.Equal(Steps(98, 100, 103).Take(states), NewEpoch(filter).Select(state => state.Return));
    }

    [Fact]
    public void A_split_within_the_files_is_refused_for_a_feed_in_its_first_bar()
    {
        using var filter = new LiveBench();
        filter.Send(At(2, 9, 103));
        Backfill(filter, Daily, [At(0, 0, 98), At(1, 0, 100)]);

        filter.Push(new SplitAnnounced(Request: 2, Member: null, new AnnouncedSplit(Given.Day(1), Ratio: 4)));
        filter.CloseDay(2);

        Assert.Equal(Steps(98, 100, 103), NewEpoch(filter).Select(state => state.Return));
        Assert.NotNull(filter.Answers[^1].Problem);
    }

    [Fact]
    public void A_files_bar_that_is_not_over_stays_open_for_the_feed_and_later_rows_are_left_out()
    {
        using var filter = new LiveBench();
        Tick[] file = [At(0, 0, 98), At(1, 0, 100), At(2, 0, 101), At(3, 0, 5)];
        var history = NewHistory.OfSymbol(file, live: [], Daily, now: Given.Day(2).AddHours(10));

        BackfillParts.Of(request: 1, history, Daily).ForEach(filter.Push);
        filter.Send(At(2, 11, 102));
        filter.CloseDay(2);

        Assert.Equal(Steps(98, 100, 102), filter.States.Select(state => state.Return));
        Assert.Empty(filter.Rejections);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_pinned_parameters_carry_over(bool pin)
    {
        using var filter = new LiveBench(NoBars);
        filter.Push(new ParametersPushed(Given.Parameters, pin));

        Backfill(filter, NoBars, Walk(days: 5));

        Assert.Equal([pin, pin, pin, pin], filter.States.Select(state => state.IsReady));
    }

    [Fact]
    public void Only_a_fit_that_has_seen_the_whole_history_is_adopted()
    {
        using var filter = new LiveBench(NoBars);
        Backfill(filter, NoBars, Walk(days: 11));
        var last = filter.States[^1].Id;

        filter.Push(new FitProposed(Given.WiderParameters, last with { Sequence = 9 }));
        filter.Push(new FitProposed(Given.Parameters, last));

        Assert.Equal(Given.Parameters.Version, Assert.Single(filter.Bench.All<FitDocument>()).Version);
    }

    [Fact]
    public void The_first_live_figures_say_how_volatile_the_history_ended()
    {
        using var filter = new LiveBench(Previewed, Given.Parameters);
        Backfill(filter, Previewed, Zigzag(days: 20));
        filter.Bench.Restart();

        filter.Send(At(20, 9, 100.1));
        filter.MoveClock(seconds: 2);
        filter.Send(At(21, 9, 100.2), At(22, 9, 100.3));

        var high = filter.States[18].Next!.High;
        Assert.Equal(high, filter.Previews[0].PriorHigh);
        Assert.Equal([null, high, null], filter.States[18..].Select(state => state.PriorHigh));
        Assert.Equal(high, RegimeState.TryDecode(filter.States[19].Encode())!.PriorHigh);
    }

    [Fact]
    public void A_history_that_was_made_for_other_bars_is_refused()
    {
        using var filter = new LiveBench();

        Backfill(filter, NoBars, Walk(days: 5));

        Assert.Empty(filter.States);
        Assert.Equal("wrong-bar", Assert.Single(filter.Rejections).Reason);
    }

    [Fact]
    public void A_basket_keeps_the_returns_that_no_file_has()
    {
        var rules = Daily with { Basket = new Basket(["X", "Y"]) };
        using var filter = new LiveBench(rules);
        double[] wrong = [100, 101, 500, 103, 104];
        double[] other = [50, 51, 52, 53, 54];
        filter.Send(
            Enumerable.Range(0, 5).SelectMany(day => (Tick[])[Of("X", day, wrong[day]), Of("Y", day, other[day])])
        );
        Observation[] live = [.. filter.States.Select(state => state.ToObservation(rules.Basket))];
        Tick[] file = [At(1, 0, 101), At(2, 0, 102), At(3, 0, 103)];

        var history = NewHistory.OfBasket(name => name == "X" ? file : [], live, rules, Later);
        BackfillParts.Of(request: 1, history, rules).ForEach(filter.Push);
        filter.CloseDay(4);

        Assert.Equal(Steps(100, 101, 102, 103, 104), NewEpoch(filter).Select(state => state.Members!["X"]));
        Assert.Equal(Steps(other), NewEpoch(filter).Select(state => state.Members!["Y"]));

        static Tick Of(string member, int day, double price) => At(day, 20, price) with { Member = member };
    }

    [Fact]
    public void Members_whose_history_comes_one_after_another_fill_every_row_of_a_large_basket()
    {
        const int Days = 2100;
        var basket = new Basket([.. Enumerable.Range(0, 500).Select(index => $"M{index}")]);
        var rows = new BasketRows(basket, NoBars.ForTicks());
        var finished = new List<Finished>();

        foreach (var member in basket.Members)
        {
            for (var day = 0; day < Days; day++)
            {
                var tick = new Tick(Symbol, Given.Day(day))
                {
                    Return = 0.01,
                    Member = member,
                    History = true,
                };
                Assert.Null(rows.Check(tick));
                finished.AddRange(rows.Accept(tick, arrivedAt: default));
            }
        }

        Assert.Equal(Days, finished.Count);
        Assert.All(finished, row => Assert.Equal(0.01, row.Observation.Return, 1e-12));
    }

    private static List<double> Steps(params double[] prices) =>
        [.. prices.Zip(prices[1..], (from, to) => Math.Log(to / from))];

    private static List<Tick> Walk(int days) =>
        [.. Enumerable.Range(0, days).Select(day => At(day, 0, 100 + Math.Sin(day)))];

    private static List<RegimeState> NewEpoch(LiveBench filter)
    {
        var states = filter.States;
        return states.FindAll(state => state.Epoch == states[^1].Epoch);
    }

    private static List<BackfillPart> PartsOf(FilterRules rules, IEnumerable<Tick> file, Observation[] live) =>
        BackfillParts.Of(request: 1, NewHistory.OfSymbol(file, live, rules, Later), rules);

    private static void Backfill(LiveBench filter, FilterRules rules, IEnumerable<Tick> file) =>
        PartsOf(rules, file, live: []).ForEach(filter.Push);
}
