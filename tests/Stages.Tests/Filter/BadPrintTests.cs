using CsCheck;
using RegimeMonitor.Models;
using static RegimeMonitor.Stages.Tests.Filter.LiveBench;

namespace RegimeMonitor.Stages.Tests.Filter;

public sealed class BadPrintTests
{
    private const int Today = 30;

    public static TheoryData<string> Families =>
        [.. Zoo.All.Where(entry => entry.Value.Basket is null).Select(entry => entry.Key)];

    [Theory]
    [InlineData(90, 100.5, true)]
    [InlineData(90, 97.5, true)] // In logs, 97.4 would take back three quarters.
    [InlineData(90, 97.3, false)]
    [InlineData(110, 100, true)]
    [InlineData(98.1, 100, false)] // That is within two standard deviations.
    [InlineData(97.9, 100, true)]
    public void A_jump_is_a_bad_print_if_the_next_price_takes_back_three_quarters(double jump, double next, bool isBad)
    {
        using var filter = new LiveBench();
        filter.Send([.. Zigzag(Today), At(Today, 9, 100), At(Today, 10, jump)]);
        var offsetOfJump = filter.Bench.TicksArrived - 1;
        filter.Bench.Restart();

        filter.Send(At(Today, 11, next), At(Today, 12, next + 0.01));
        filter.CloseDay(Today);

        double[] counted = isBad ? [100, next, next + 0.01] : [100, jump, next, next + 0.01];
        Assert.Equal(Math.Log(counted.Max() / counted.Min()), filter.States[^1].Range!.Value, 1e-14);
        (string, long)[] expected = isBad ? [("bad-print", offsetOfJump)] : [];
        Assert.Equal(expected, filter.Rejections.Select(rejection => (rejection.Reason, rejection.Source!.Offset)));
    }

    [Theory]
    [InlineData(100.2, 99.9, true)]
    [InlineData(80.2, 80.1, false)]
    public void The_other_side_of_a_quote_bears_out_a_jump_only_by_following_it(double ask, double bid, bool isBad)
    {
        using var filter = new LiveBench(Previewed, Given.Parameters);
        Tick Side(int hour) => new(Symbol, Given.Day(Today).AddHours(hour));
        filter.Send([
            .. Zigzag(Today),
            Side(9) with
            {
                Price = 100,
                Bid = 99.9,
                Ask = 100.1,
            },
            Side(10) with
            {
                Bid = 80,
            },
        ]);
        var offsetOfJump = filter.Bench.TicksArrived - 1;

        filter.Send(Side(11) with { Ask = ask });
        var hasPaged = filter.Previews.Exists(preview => preview.CteBreach == true);
        filter.Send(Side(12) with { Bid = bid });

        Assert.Equal(!isBad, hasPaged);
        Assert.Equal(isBad ? [offsetOfJump] : [], filter.Rejections.Select(rejection => rejection.Source!.Offset));
    }

    [Fact]
    public void A_bars_last_price_is_its_close_even_if_it_jumped()
    {
        using var filter = new LiveBench();

        filter.Send([.. Zigzag(Today), At(Today, 9, 101), At(Today, 10, 50), At(Today + 1, 9, 101)]);

        Assert.Equal(Math.Log(0.5), filter.States[^1].Return, 1e-15);
        Assert.Equal(Math.Log(101.0 / 50), filter.States[^1].Range!.Value, 1e-15);
        Assert.Empty(filter.Rejections);
    }

    [Fact]
    public void A_bar_that_has_lost_ticks_has_no_range()
    {
        using var filter = new LiveBench();
        filter.Send([.. Zigzag(Today), At(Today, 9, 101), At(Today, 10, 99)]);

        filter.Bench.Push(Topic.Journal, key: null, new TicksLost("ticks", Partition: 0, TopicIsNew: false));
        filter.CloseDay(Today);

        Assert.True(filter.States[^1] is { Gap: true, Range: null });
    }

    [Fact]
    public void The_print_limit_changes_no_return()
    {
        Gen.Select(Gen.Double[0.1, 12], Gen.Double[50, 150])
            .Array[2, 60]
            .ForAll(50, steps =>
            {
                using var screened = new LiveBench();
                using var plain = new LiveBench(Daily with { PrintLimit = null });
                var ticks = steps.Select(
                    (step, index) => At(0, steps[..(index + 1)].Sum(one => one.Item1), step.Item2)
                );

                screened.Send(ticks);
                plain.Send(ticks);

                Assert.Equal(plain.States.Select(state => state.Return), screened.States.Select(state => state.Return));
                Assert.Empty(plain.Rejections);
            });
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void After_a_healed_print_the_forecasts_are_those_of_the_series_without_it(string family)
    {
        var parameters = FitDocument.Of(new ParameterSet(Zoo.All[family].Model));
        var wider = FitDocument.Of(new ParameterSet(Zoo.All[family].Model.Rescale(1.1)));
        var returns = Zoo.All[family].Draw(300, seed: 3).Select((row, day) => Return(2 * day, row.Return)).ToList();
        using var clean = new LiveBench(new FilterRules(), parameters);
        using var spoilt = new LiveBench(new FilterRules(), parameters);

        clean.Send(returns[..280]);
        spoilt.Send([.. returns[..279], Return(557, -1024)]);
        spoilt.Bench.Restart();
        spoilt.Send(Return(558, returns[279].Return!.Value + 1024));
        foreach (var filter in (LiveBench[])[clean, spoilt])
        {
            filter.Send(returns[280..290]);
            filter.Push(new ParametersPushed(wider, Pin: false));
            filter.Send(returns[290..]);
        }

        Assert.True(spoilt.States[279] is { Suspect: true, Healed: false, CteBreach: true });
        Assert.True(spoilt.States[280] is { Suspect: false, Healed: true });
        Assert.Equal(clean.States[279].Previous, spoilt.States[280].Previous);
        Assert.Equal(clean.States[279].Return, spoilt.States[280].NetReturn!.Value, 1e-12);
        Assert.Equal(Ctes(clean.States[279..]), Ctes(spoilt.States[280..]), Near.Within(1e-9));
    }

    [Fact]
    public void Parameters_that_come_between_a_print_and_its_reversal_do_not_stop_the_healing()
    {
        using var clean = new LiveBench(new FilterRules(), Given.Parameters);
        using var spoilt = new LiveBench(new FilterRules(), Given.Parameters);
        var push = new ParametersPushed(Given.WiderParameters, Pin: false);
        clean.Send(Zigzag(Today));
        spoilt.Send([.. Zigzag(Today), At(Today, 1, 10)]);

        foreach (var filter in (LiveBench[])[clean, spoilt])
        {
            filter.Push(push);
            filter.Send(At(Today, 2, 101));
        }

        Assert.Equal(clean.States[^1].Previous, spoilt.States[^1].Previous);
        Assert.Equal(clean.States[^1].Next!.Cte, spoilt.States[^1].Next!.Cte, 1e-12);
    }

    [Theory]
    [InlineData(true, 0.46, true)]
    [InlineData(true, 0.44, false)]
    [InlineData(true, 0.56, false)]
    [InlineData(false, 0.5, false)]
    public void Only_nine_tenths_of_the_way_back_heal_and_only_if_that_is_on(bool heal, double back, bool isHealed)
    {
        using var filter = new LiveBench(new FilterRules { Heal = heal }, Given.Parameters);

        filter.Send(Return(0, 0.001), Return(1, -0.5), Return(2, back));

        Assert.True(filter.States[1].Suspect);
        Assert.Equal(isHealed, filter.States[2].Healed);
        Assert.Equal(back, filter.States[2].Return);
    }

    [Theory]
    [InlineData(9.99, false)]
    [InlineData(10.01, true)]
    public void A_return_is_suspect_beyond_ten_forecast_volatilities(double volatilities, bool isSuspect)
    {
        using var filter = new LiveBench(new FilterRules(), Given.Parameters);
        filter.Send(Return(0, 0.001));

        filter.Send(Return(1, volatilities * filter.States[0].Next!.Volatility));

        Assert.Equal(isSuspect, filter.States[1].Suspect);
    }

    private static Tick Return(int day, double value) => new(Symbol, Given.Day(day)) { Return = value };

    private static IEnumerable<double> Ctes(List<RegimeState> states) => states.Select(state => state.Next!.Cte);
}
