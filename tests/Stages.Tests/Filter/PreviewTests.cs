using System.Text;
using CsCheck;
using RegimeMonitor.Models;
using static RegimeMonitor.Stages.Tests.Filter.LiveBench;

namespace RegimeMonitor.Stages.Tests.Filter;

public sealed class PreviewTests : IDisposable
{
    private const int Today = 30;

    private readonly LiveBench filter = new(Previewed, Given.Parameters);

    public static TheoryData<string> Families => [.. Zoo.All.Keys];

    public void Dispose() => filter.Dispose();

    [Fact]
    public void A_preview_is_the_state_that_the_bar_then_gets_but_for_its_status_and_its_range()
    {
        filter.Send([.. Zigzag(Today), At(Today, 10, 100.5), At(Today, 11, 99)]);
        filter.MoveClock(seconds: 2);
        var preview = filter.Previews[^1];

        filter.CloseDay(Today);

        var state = filter.States[^1];
        Assert.Equal(("open", Given.Day(Today + 1), null), (preview.Status, preview.ClosesAt, preview.Range));
        Assert.Equal(Math.Log(100.5 / 99), state.Range!.Value, 1e-15);
        Assert.Equal(Text(state with { Range = null }), Text(preview with { Status = "ready", ClosesAt = null }));
    }

    [Fact]
    public void Previews_come_at_most_as_often_as_set_and_only_when_the_price_has_moved()
    {
        BeginDay();

        filter.Send(At(Today, 11, 100.1), At(Today, 12, 100.2));
        filter.MoveClock(seconds: 0.5);
        Assert.Empty(filter.Previews);

        filter.MoveClock(seconds: 0.6);
        filter.Send(At(Today, 13, 100.2));
        filter.MoveClock(seconds: 5);

        Assert.Equal(Math.Log(1.002), Assert.Single(filter.Previews).Return, 1e-15);
    }

    [Fact]
    public void A_fall_through_the_cte_is_shown_on_the_tick_that_confirms_it_and_needs_no_clock()
    {
        BeginDay();

        filter.Send(At(Today, 11, 86));
        Assert.Empty(filter.Previews);

        // This is a jump too, so it is the first of the two that is shown.
        filter.Send(At(Today, 12, 80));
        filter.Send(At(Today, 13, 80.1));

        var preview = Assert.Single(filter.Previews);
        Assert.True(preview.CteBreach);
        Assert.Equal(Math.Log(0.86), preview.Return, 1e-15);
    }

    [Fact]
    public void The_first_preview_past_each_limit_is_never_skipped_however_soon_the_price_comes_back()
    {
        using var sliding = new LiveBench(Previewed with { PrintLimit = null, UpperTail = true }, Given.Parameters);
        sliding.Send(Zigzag(Today));
        sliding.Bench.Outputs.Clear();
        var down = Enumerable.Range(1, 150).Select(step => 100 - step / 10.0);
        var up = Enumerable.Range(1, 300).Select(step => 85 + step / 10.0);

        sliding.Send(down.Concat(up).Append(100).Select((price, index) => At(Today, index / 60.0, price)));

        var forecast = sliding.States[^1].Next!;
        var lower = Assert.Single(sliding.Previews.Where(preview => preview.CteBreach == true).Take(1));
        var upper = Assert.Single(sliding.Previews, preview => preview.UpperCteBreach == true);
        Assert.InRange(lower.Return, forecast.Cte - 0.0011, forecast.Cte);
        Assert.InRange(upper.Return, forecast.Upper!.Cte, forecast.Upper.Cte + 0.0011);
        Assert.InRange(sliding.Previews.First(preview => preview.High >= 0.8).High!.Value, 0.8, 0.85);
        Assert.InRange(sliding.Previews.Count, 2, 3);
    }

    [Fact]
    public void A_lone_print_shows_in_no_preview()
    {
        BeginDay();

        filter.Send(At(Today, 11, 90));
        filter.StaySilentFor(seconds: 4);
        filter.Send(At(Today, 12, 100.1));
        filter.StaySilentFor(seconds: 60);

        Assert.All(filter.Previews, preview => Assert.InRange(preview.Return, 0, 0.001));
        Assert.NotEmpty(filter.Previews);
    }

    [Fact]
    public void A_jump_with_no_price_after_it_is_shown_once_the_grace_is_over_also_after_a_restart()
    {
        BeginDay();
        filter.Send(At(Today, 11, 90));
        filter.Bench.Restart();

        filter.StaySilentFor(seconds: 5);

        Assert.Contains(filter.Previews, preview => preview.CteBreach == true);
    }

    [Fact]
    public void Ticks_of_history_have_no_previews()
    {
        filter.Send(
            Zigzag(Today).Append(At(Today, 1, 50)).Append(At(Today, 2, 50)).Select(tick => tick with { History = true })
        );
        filter.MoveClock(seconds: 2);

        Assert.Empty(filter.Previews);
    }

    [Fact]
    public void A_baskets_preview_has_each_members_latest_price()
    {
        var basket = new Basket(["X", "Y"], weights: [0.75, 0.25]);
        using var book = new LiveBench(Previewed with { Basket = basket });
        book.Send(At(0, 1, 100) with { Member = "X" }, At(0, 1, 50) with { Member = "Y" });

        book.Send(
            At(1, 1, 101) with
            {
                Member = "X",
            },
            At(1, 2, 49) with
            {
                Member = "Y",
            },
            At(1, 3, 102) with
            {
                Member = "X",
            }
        );
        book.MoveClock(seconds: 2);

        var preview = Assert.Single(book.Previews);
        Assert.Equal(0.75 * Math.Log(1.02) + 0.25 * Math.Log(0.98), preview.Return, 1e-15);
        Assert.Equal((1, Given.Day(2)), (preview.Sequence, preview.ClosesAt));
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Previews_change_no_state_and_no_rejection(string family)
    {
        var specimen = Zoo.All[family];
        var parameters = FitDocument.Of(new ParameterSet(specimen.Model, Basket: specimen.Basket));
        var anyEvent = Gen.Select(Gen.Int[0, 19], Gen.Double[0.1, 9], Gen.Double[-0.02, 0.02]);
        var previews = 0;

        anyEvent
            .Array[60]
            .ForAll(5, events =>
            {
                using var with = new LiveBench(Previewed with { Basket = specimen.Basket }, parameters);
                using var without = new LiveBench(Daily with { Basket = specimen.Basket }, parameters);

                Play(with, events, specimen.Basket, parameters);
                Play(without, events, specimen.Basket, parameters);

                Assert.Equal(without.States.Select(Text), with.States.Select(Text));
                Assert.Equal(without.Rejections, with.Rejections);
                previews += with.Previews.Count(preview => preview.HasFigures);
            });

        Assert.InRange(previews, 50, int.MaxValue);
    }

    private static string Text(RegimeState state) => Encoding.UTF8.GetString(state.Encode());

    /// <summary>Each event is a price for every column, and now and then a wrong one, a restart or a push.</summary>
    private static void Play(
        LiveBench bench,
        (int Kind, double Hours, double Move)[] events,
        Basket? basket,
        FitDocument parameters
    )
    {
        string?[] columns = basket is null ? [null] : [.. basket.Members, .. basket.Factors];
        var hour = 0.0;
        var price = 100.0;
        foreach (var (kind, hours, move) in events)
        {
            hour += hours;
            price *= Math.Exp(move);
            var printed = kind < 3 ? price / 1000 : price;
            bench.Send(columns.Select((member, place) => At(0, hour, printed + place * move) with { Member = member }));
            bench.MoveClock(seconds: 0.7);
            if (kind == 3)
            {
                bench.Bench.Restart();
            }
            else if (kind == 4)
            {
                bench.Push(new ParametersPushed(parameters, Pin: false));
            }
            else if (kind is 0 or 5)
            {
                bench.StaySilentFor(seconds: 10);
            }
        }
    }

    private void BeginDay()
    {
        filter.Send([.. Zigzag(Today), At(Today, 10, 100)]);
        filter.MoveClock(seconds: 2);
        filter.Bench.Outputs.Clear();
    }
}
