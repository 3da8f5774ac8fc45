using System.Text;
using CsCheck;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Tests.Series;

public sealed class TickMemberTests
{
    [Theory]
    [InlineData("""{"price":10,"high":9,"low":8}""", "HighLow")]
    [InlineData("""{"price":10,"high":11,"low":10.5}""", "HighLow")]
    [InlineData("""{"price":10,"high":11,"low":0}""", "HighLow")]
    [InlineData("""{"price":10,"high":11}""", "HighLow")]
    [InlineData("""{"price":10,"high":{"a":[1]},"low":9}""", "HighLow")]
    [InlineData("""{"return":0.1,"high":0.9,"low":0.1}""", "HighLow")]
    [InlineData("""{"return":-0.1,"range":0.09}""", "Range")]
    [InlineData("""{"return":0.1,"range":"wide"}""", "Range")]
    [InlineData("""{"price":10,"range":1}""", "Range")]
    [InlineData("""{"price":10,"split":-2}""", "Split")]
    [InlineData("""{"return":0.1,"split":2}""", "Split")]
    [InlineData("""{"price":10,"id":[1]}""", "Id")]
    [InlineData("""{"price":10,"split":1,"high":null,"bid":"none","ask":-1}""", "None")]
    public void An_impossible_optional_member_is_ignored_and_noted(string json, string ignored)
    {
        var tick = Decode(json).Tick!;

        Assert.Equal((OptionalMembers.None, ignored), (tick.Extras, $"{tick.Ignored}"));
    }

    [Theory]
    [InlineData("""{"bid":11,"ask":10}""", "bad-value")]
    [InlineData("""{"bid":"x"}""", "bad-value")]
    [InlineData("""{"ask":10,"rebase":true}""", "bad-value")]
    [InlineData("""{"bid":0,"ask":10}""", "non-positive")]
    public void An_impossible_quote_is_refused(string json, string reason) =>
        Assert.Equal(reason, Decode(json).Refusal!.Reason);

    [Theory]
    [InlineData("""{"price":10,"high":11,"low":"9","id":17,"split":0.1}""")]
    [InlineData("""{"return":-0.1,"range":0.2,"id":"a-b","history":true}""")]
    [InlineData("""{"bid":9,"ask":11}""")]
    [InlineData("""{"ask":11}""")]
    public void A_tick_is_stored_whole(string json)
    {
        var tick = Decode(json).Tick!;

        var stored = Binary.Encode(writer => writer.WriteTick(tick));

        Assert.NotEqual(OptionalMembers.None, tick.Extras);
        Assert.Equal(tick, Binary.Decode(stored, reader => reader.ReadTick("A")));
    }

    [Fact]
    public void A_side_that_is_absent_keeps_its_last_value()
    {
        var returns = ReturnsOf("""{"bid":99}""", """{"ask":101}""", """{"bid":101}""", """{"bid":102,"ask":104}""");

        Assert.Equal([Math.Log(101 / 100.0), Math.Log(103 / 101.0)], returns.Select(tick => tick.Return!.Value));
    }

    [Fact]
    public void An_id_is_a_duplicate_only_at_the_same_time_and_equal_trades_with_other_ids_are_none()
    {
        var returns = ReturnsOf(
            """{"time":1700000000,"price":100,"id":1}""",
            """{"time":1700000000,"price":101,"id":2}""",
            """{"time":1700000000,"price":100,"id":1}""",
            """{"time":1700000000,"price":101,"id":3}""",
            """{"time":1700000001,"price":102,"id":1}"""
        );

        Assert.Equal([Math.Log(1.01), 0, Math.Log(102 / 101.0)], returns.Select(tick => tick.Return!.Value));
    }

    [Fact]
    public void A_bars_range_spans_its_highs_its_lows_and_the_close_before()
    {
        var anyRow = Gen.Select(Gen.Double[90, 110], Gen.Double[0, 3], Gen.Double[0.01, 3]);
        anyRow
            .Array[1, 8]
            .ForAll(200, rows =>
            {
                var sequence = new TickSequence(
                    new FilterRules { Bar = Bar.TryParse("1d"), PrintLimit = null }.ForTicks()
                );
                sequence.Accept(new Tick("A", Given.Day(0)) { Price = 100 });
                var ticks = rows.Select(
                        (row, hour) =>
                            new Tick("A", Given.Day(1).AddHours(hour))
                            {
                                Price = row.Item1,
                                High = row.Item1 + row.Item2,
                                Low = row.Item1 - row.Item3,
                            }
                    )
                    .ToList();

                ticks.ForEach(tick => sequence.Accept(tick));

                var highest = Math.Max(100, ticks.Max(tick => tick.High!.Value));
                var lowest = Math.Min(100, ticks.Min(tick => tick.Low!.Value));
                Assert.Equal(Math.Log(highest) - Math.Log(lowest), sequence.Close()!.Range!.Value, 1e-14);
            });
    }

    [Fact]
    public void A_range_is_unknown_for_a_lone_price_or_a_flat_row_and_a_returns_own_is_kept()
    {
        var returns = ReturnsOf(
            """{"price":100}""",
            """{"price":101}""",
            """{"price":102,"high":102,"low":102}""",
            """{"return":0.01,"range":0.03}"""
        );

        Assert.Equal([null, null, 0.03], returns.Select(tick => tick.Range));
    }

    private static Decoded Decode(string json) =>
        TickDecoder.Decode(Encoding.UTF8.GetBytes(json), "A", Given.Day(0), _ => TimeZoneInfo.Utc);

    private static List<Tick> ReturnsOf(params string[] messages)
    {
        var sequence = new TickSequence(new FilterRules().ForTicks());
        var accepted = messages.Select(json => Decode(json).Tick!).Where(tick => sequence.Check(tick) is null);
        return [.. accepted.Select(tick => sequence.Accept(tick)).OfType<Tick>()];
    }
}
