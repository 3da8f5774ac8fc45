using System.Text;
using CsCheck;
using RegimeMonitor.Ingest;

namespace RegimeMonitor.Stages.Tests.Ingest;

public sealed class IngestTests
{
    private const long Sent = 1_700_000_000_000;

    [Theory]
    [InlineData("\"2023-11-14T22:13:20Z\"")]
    [InlineData("\"2023-11-14T17:13:20-05:00\"")]
    [InlineData("\"2023-11-14 22:13:20\"")]
    [InlineData("\"2023-11-14T22:13:20.000000000Z\"")]
    [InlineData("1700000000")]
    [InlineData("1700000000000")]
    [InlineData("1700000000000000")]
    [InlineData("\"1700000000000000000\"")]
    [InlineData("null")]
    public void Every_form_of_a_time_means_the_same_instant(string time) =>
        Assert.Equal(
            new DateTime(2023, 11, 14, 22, 13, 20),
            Assert.IsType<TickArrived>(Admit($$"""{"time":{{time}},"return":0}""").Message).Tick.Time
        );

    [Fact]
    public void A_tick_is_keyed_by_its_own_symbol_and_otherwise_by_the_records() =>
        Assert.Equal(
            ("BTC/USD", "KEY"),
            (Admit("""{"symbol":"BTC/USD","price":"1.5"}""").Key, Admit("""{"price":1.5}""").Key)
        );

    [Theory]
    [InlineData("[1]", "malformed")]
    [InlineData("""{"return":0.1} x""", "malformed")]
    [InlineData("""{"return":"NaN"}""", "bad-value")]
    [InlineData("""{"return":1e999}""", "bad-value")]
    [InlineData("""{"return":-1000001}""", "bad-value")]
    [InlineData("""{"return":0.1,"price":1}""", "bad-value")]
    [InlineData("""{"return":0.1,"rebase":true}""", "bad-value")]
    [InlineData("""{"return":0.1,"history":"yes"}""", "bad-value")]
    [InlineData("""{"price":-37.63}""", "non-positive")]
    [InlineData("""{"return":0.1,"time":"03/04/2021"}""", "bad-time")]
    [InlineData("""{"return":0.1,"time":1700000061}""", "future")]
    [InlineData("""{"return":0.1,"symbol":"a\nb"}""", "bad-symbol")]
    [InlineData("""{"return":0.1,"symbol":5}""", "bad-symbol")]
    public void A_bad_tick_is_rejected_with_its_reason_source_and_payload(string message, string reason)
    {
        var rejection = Assert.IsType<Rejection>(Admit(message).Message);

        Assert.Equal(
            (reason, new RecordSource("ticks", 2, 9), message),
            (rejection.Reason, rejection.Source, rejection.Payload)
        );
    }

    [Fact]
    public void A_damaged_message_gives_one_record_that_can_be_encoded()
    {
        var valid = Encoding.UTF8.GetBytes(
            """{"symbol":"SPX\u00e9","time":"2020-01-02T03:04:05.678Z","price":1.5e3,"history":true,"x":[{}]}"""
        );

        Gen.Select(Gen.Int[0, valid.Length - 1], Gen.Byte)
            .Array[1, 3]
            .ForAll(5000, edits =>
            {
                var message = valid.ToArray();
                Array.ForEach(edits, edit => message[edit.Item1] = edit.Item2);
                Assert.NotEmpty(Admit(message).Message.Encode()!);
            });
    }

    private static OutputRecord Admit(string message) => Admit(Encoding.UTF8.GetBytes(message));

    private static OutputRecord Admit(byte[] message)
    {
        using var ingest = new Bench(new IngestStage(TimeSpan.FromMinutes(1), 1, TimeProvider.System));
        ingest.Push(new Received(Topic.Ticks, new RecordSource("ticks", 2, 9), Sent, "KEY", message));
        return Assert.Single(ingest.Outputs);
    }
}
