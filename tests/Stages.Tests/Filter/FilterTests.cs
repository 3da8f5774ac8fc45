using System.Text;
using CsCheck;
using RegimeMonitor.Filter;

namespace RegimeMonitor.Stages.Tests.Filter;

public sealed class FilterTests : IDisposable
{
    private const long Epoch = 1_700_000_000_000;

    private readonly Bench filter = new(new FilterStage(new FilterSettings { MaxSymbolsPerPartition = 2 }));

    private List<RegimeState> States => filter.All<RegimeState>();

    public void Dispose() => filter.Dispose();

    [Fact]
    public void An_adoption_agrees_with_the_whole_history_and_keeps_the_published_forecast()
    {
        var returns = Given.Returns(1001);
        Journal(new ParametersPushed(Given.WiderParameters, Pin: false));
        Send(returns[..1000]);

        Journal(new FitProposed(Given.Parameters, new StateId(Epoch, 990)));
        Send(returns[1000]);

        var whole = Given.Model.CreateFilter();
        Array.ForEach(returns, value => whole.Update(value));
        var before = States[^2];
        var after = States[^1];
        var adoption = filter.All<FitDocument>()[^1];
        Assert.Equal(whole.HighProbability, after.High!.Value, 1e-9);
        Assert.Equal((Given.Parameters.Version, before.Next!.Cte), (after.Version, after.Previous!.Cte));
        Assert.Equal((1001, 1000), (adoption.FromSequence, adoption.State!.Sequence));
    }

    [Fact]
    public void A_fit_is_ignored_if_it_is_older_from_another_epoch_or_meets_a_pin()
    {
        Send(Given.Returns(10));
        Journal(new FitProposed(Given.Parameters, new StateId(Epoch, 8)));

        Journal(new FitProposed(Given.WiderParameters, new StateId(Epoch, 7)));
        Journal(new FitProposed(Given.WiderParameters, new StateId(Epoch - 1, 9)));
        Journal(new FitProposed(Given.WiderParameters, new StateId(Epoch, 11)));
        Journal(new ParametersPushed(Given.Parameters, Pin: true));
        Send(0.01);
        Journal(new FitProposed(Given.WiderParameters, new StateId(Epoch, 11)));

        Assert.Equal(
            [Given.Parameters.Version, Given.Parameters.Version],
            filter.All<FitDocument>().Select(fit => fit.Version)
        );
    }

    [Fact]
    public void A_rebase_gives_no_return_and_the_next_starts_from_it()
    {
        filter.Arrive(new Tick("A", Given.Day(0)) { Price = 100 });
        filter.Arrive(new Tick("A", Given.Day(1)) { Price = 25, Rebase = true });
        filter.Arrive(new Tick("A", Given.Day(1)) { Price = 50 });

        Assert.Equal(Math.Log(2), Assert.Single(States).Return);
    }

    [Fact]
    public void A_redelivery_is_dropped_but_an_input_topic_made_anew_is_not()
    {
        void Deliver(params (long Offset, long Timestamp)[] records)
        {
            foreach (var (offset, timestamp) in records)
            {
                var tick = new Tick("A", Given.Day(timestamp)) { Return = timestamp };
                Journal(new TickArrived(tick, new RecordSource("ticks", 0, offset), timestamp));
            }
        }

        // The record at offset 1 was rejected the first time, and has a timestamp far ahead.
        Deliver((0, 1), (2, 2), (3, 3));
        Deliver((1, 99), (2, 2), (3, 3), (4, 4));
        Journal(new TicksLost("ticks", 0, TopicIsNew: true));
        Deliver((0, 5), (1, 6));

        Assert.Equal([1, 2, 3, 4, 5, 6], States.Select(state => state.Return));
        Assert.Empty(filter.All<Rejection>());
    }

    [Fact]
    public void A_symbol_past_the_limit_is_rejected_until_another_is_removed()
    {
        Array.ForEach(["A", "B", "C"], symbol => filter.Arrive(new Tick(symbol, Given.Day(0)) { Return = 0 }));
        Journal(new ResetRequested(Remove: true));
        filter.Arrive(new Tick("C", Given.Day(1)) { Return = 0 });

        Assert.Equal(
            ("too-many-symbols", "C"),
            filter.All<Rejection>().Select(rejection => (rejection.Reason, rejection.Symbol)).Single()
        );
        Assert.Equal(["A", "B", "C"], States.Select(state => state.Symbol));
    }

    [Fact]
    public void A_reset_begins_a_higher_epoch_even_within_one_millisecond()
    {
        Send(0.01);
        Journal(new ResetRequested(Remove: false));
        Send(0.01);

        Assert.Equal([new(Epoch, 1), new StateId(Epoch + 1, 1)], States.Select(state => state.Id));
    }

    [Fact]
    public void After_a_loss_numbering_goes_on_from_what_was_published()
    {
        Send(0.01);
        var published = Given.State(40, symbol: "A", epoch: Epoch);
        var record = new Received(Topic.States, new RecordSource("states", 0, 0), 0, "A", published.Encode());

        filter.Push(new InputLost("journal", 0, TopicIsNew: false, LastPublished: [record]));
        filter.Arrive(new Tick("A", Given.Day(50)) { Return = 0.02 });

        Assert.Equal((41, true), (States[^1].Sequence, States[^1].Gap));
    }

    [Fact]
    public void The_state_of_a_symbol_stops_growing()
    {
        Journal(new ParametersPushed(Given.Parameters, Pin: false));
        Send(Given.Returns(300));
        var size = filter.Store.Save("A")!.Length;

        Send(Given.Returns(3000));

        Assert.Equal(size, filter.Store.Save("A")!.Length);
    }

    [Fact]
    public void A_restart_at_any_point_of_any_journal_changes_no_byte()
    {
        var anyStep = Gen.Select(Gen.Int[0, 19], Gen.Bool.Select(first => first ? "A" : "B"), Gen.Double[0.5, 1.5]);

        anyStep
            .Array[60]
            .ForAll(100, steps =>
            {
                var stage = new FilterStage(new FilterSettings());
                using var steady = new Bench(stage);
                using var restarted = new Bench(stage);
                foreach (var (index, (kind, symbol, value)) in steps.Index())
                {
                    var entry = EntryOf(kind, index, symbol, value);
                    steady.Push(Topic.Journal, symbol, entry);
                    restarted.Push(Topic.Journal, symbol, entry);
                    restarted.Restart();
                }

                Assert.Equal(TextsOf(steady), TextsOf(restarted));
            });
    }

    [Fact]
    public void A_journal_record_of_a_newer_format_stops_the_stage_and_a_stray_one_does_not()
    {
        var newer = new ResetRequested(Remove: false).Encode();
        newer[1] = JournalFormat.Version + 1;

        filter.Push(Topic.Journal, "A", new Tick("A", Given.Day(0)) { Return = 0 });

        Assert.Equal("malformed", Assert.Single(filter.All<Rejection>()).Reason);
        Assert.Throws<FatalException>(() =>
            filter.Push(new Received(Topic.Journal, new RecordSource("journal", 0, 1), 0, "A", newer))
        );
    }

    /// <summary>Of twenty kinds, sixteen are ticks, and the rest are the other entries.</summary>
    private static JournalEntry EntryOf(int kind, int index, string symbol, double value) =>
        kind switch
        {
            15 => new ParametersPushed(Given.Parameters, Pin: value > 1),
            16 => new FitProposed(Given.WiderParameters, new StateId(Epoch, index / 4)),
            17 => new FitDeclined("flat", new StateId(Epoch, index / 4)),
            18 when value > 1 => new ResetRequested(Remove: value > 1.3),
            18 => new TicksLost("ticks", 0, TopicIsNew: false),
            _ => ArrivalOf(kind, index, symbol, value),
        };

    private static TickArrived ArrivalOf(int kind, int index, string symbol, double value)
    {
        var isPrice = kind < 10;
        var isLate = kind % 5 == 4;
        var isRedelivered = kind == 19;
        var tick = new Tick(symbol, Given.Day(isLate ? index - 5 : index))
        {
            Price = isPrice ? value : null,
            Return = isPrice ? null : value - 1,
            History = kind == 3,
        };
        return new TickArrived(tick, new RecordSource("ticks", 0, isRedelivered ? 0 : index), SourceTimestamp: 1);
    }

    private static IEnumerable<string> TextsOf(Bench bench) =>
        bench.Outputs.Select(output => Encoding.UTF8.GetString(output.Message.Encode() ?? []));

    private void Journal(JournalEntry entry) => filter.Push(Topic.Journal, "A", entry);

    /// <summary>Sends each return a day after the tick before it.</summary>
    private void Send(params double[] returns)
    {
        foreach (var value in returns)
        {
            filter.Arrive(new Tick("A", Given.Day(filter.TicksArrived)) { Return = value });
        }
    }
}
