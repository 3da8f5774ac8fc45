using System.Text;
using CsCheck;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Ingest;

namespace RegimeMonitor.Stages.Tests.Ingest;

public sealed class FeedTests
{
    private const string Trades =
        """ "symbol":"/arg/id","ticks":"/data","time":"/T","price":"/p","prefix":"X:","where":{"/type":"trade","/snapshot":false} """;
    private const string Quotes = """ "time":"/0","bid":"/1/b~1x","ask":"/1/a" """;

    [Fact]
    public void A_message_of_several_trades_gives_each_in_time_order()
    {
        var arrived = Ingest(
                Trades,
                """{"type":"trade","snapshot":false,"arg":{"id":"BTC"},"data":[{"T":"1700000001000","p":"101.5"},{"T":1700000000000,"p":100}]}"""
            )
            .Cast<TickArrived>();

        Assert.Equal(
            [("X:BTC", 20, 100.0, 0), ("X:BTC", 21, 101.5, 1)],
            arrived.Select(entry => (entry.Tick.Symbol, entry.Tick.Time.Second, entry.Tick.Price!.Value, entry.Index))
        );
    }

    [Fact]
    public void A_list_with_the_newest_first_keeps_its_order_among_equal_times_and_its_items_can_be_filtered() =>
        Assert.Equal(
            [1, 2, 3],
            Ingest(
                    Trades,
                    """{"type":"trade","snapshot":false,"arg":{"id":"B"},"data":[{"T":1700000001,"p":3},{"T":1700000001,"p":2},{"type":"quote"},{"T":1700000000,"p":1}]}"""
                )
                .Cast<TickArrived>()
                .Select(entry => entry.Tick.Price)
        );

    [Fact]
    public void Other_messages_of_the_feed_are_passed_over() =>
        Assert.Empty(Ingest(Trades, """{"type":"heartbeat"}"""));

    [Fact]
    public void A_quote_gives_its_mid_under_the_records_key() =>
        Assert.Equal(
            ("KEY", 1.5),
            Ingest(Quotes, """[1700000000,{"b/x":"1.25","a":1.75}]""")
                .Cast<TickArrived>()
                .Select(entry => (entry.Tick.Symbol, entry.Tick.Price!.Value))
                .Single()
        );

    [Theory]
    [InlineData("""[1700000000,{"b/x":2,"a":1}]""", "bad-value", "the bid is above the ask")]
    [InlineData("""[1700000000,{"b/x":0,"a":1}]""", "non-positive", "not positive")]
    [InlineData("""[1700000000,{"a":1}]""", "bad-value", "no numbers at /1/b~1x")]
    [InlineData("""[null,{"b/x":1,"a":1}]""", "bad-time", "no time at /0")]
    [InlineData("[1700000000,", "malformed", "not valid JSON")]
    public void A_message_that_does_not_fit_is_rejected_with_the_pointer(string message, string reason, string detail)
    {
        var rejection = Assert.IsType<Rejection>(Assert.Single(Ingest(Quotes, message)));

        Assert.Equal(reason, rejection.Reason);
        Assert.Contains(detail, rejection.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_message_never_throws()
    {
        var valid = Encoding.UTF8.GetBytes(
            """{"type":"trade","snapshot":false,"arg":{"id":"B\u00e9"},"data":[{"T":"2020-01-02 03:04","p":"1e2"},{"T":1700000000000,"p":100}]}"""
        );
        using var ingest = Open(Trades);

        Gen.Select(Gen.Int[0, valid.Length - 1], Gen.Byte)
            .Array[1, 3]
            .ForAll(5000, edits =>
            {
                var message = valid.ToArray();
                Array.ForEach(edits, edit => message[edit.Item1] = edit.Item2);
                ingest.Push(new Received(Topic.Ticks, new RecordSource("raw", 0, 0), 0, "KEY", message));
            });

        Assert.All(ingest.Outputs, output => Assert.NotEmpty(output.Message.Encode()!));
        Assert.NotEmpty(ingest.All<TickArrived>());
    }

    private static Bench Open(string mapping)
    {
        var path = Path.GetTempFileName();
        File.WriteAllText(path, $$$"""{"feeds":{"x":{"topic":"raw",{{{mapping}}} } } }""");
        var settings = MonitorSettings.Read(
            new SettingsSource(new() { ["config"] = path }, new Dictionary<string, string>())
        );
        File.Delete(path);
        return new Bench(
            new IngestStage(TimeSpan.FromMinutes(1), 1, TimeProvider.System) { Mapping = settings.Feeds["raw"] }
        );
    }

    private static List<IMessage> Ingest(string mapping, string message)
    {
        using var ingest = Open(mapping);
        ingest.Push(
            new Received(Topic.Ticks, new RecordSource("raw", 0, 0), 0, "KEY", Encoding.UTF8.GetBytes(message))
        );
        return ingest.All<IMessage>();
    }
}
