using RegimeMonitor.Filter;
using RegimeMonitor.Ingest;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Stages.Tests.Filter;

public sealed class BasketTests : IDisposable
{
    private static readonly DateTime Start = DateTime.UnixEpoch.AddSeconds(1_700_000_040);
    private static readonly Basket Book = new(["A", "B", "C"], ["X"], [0.5, 0.25, -0.25]);
    private static readonly FitDocument Panel = FitDocument.Of(new ParameterSet(Zoo.All["panel"].Model));

    private readonly Bench filter;
    private Watermark? watermark;

    public BasketTests() => filter = new(Stage(Book));

    private List<RegimeState> States => filter.All<RegimeState>();

    public void Dispose() => filter.Dispose();

    [Fact]
    public void Ingest_sends_a_tick_to_its_own_symbol_and_to_each_of_its_baskets()
    {
        using var ingest = new Bench(
            new IngestStage(TimeSpan.FromMinutes(1), 1, TimeProvider.System)
            {
                Baskets = ((string[])["BOOK", "DESK"]).ToLookup(_ => "A"),
            }
        );
        ingest.Push(Topic.Ticks, "A", new Tick("A", Given.Day(0)) { Return = 0.01 });

        Assert.Equal(
            [("A", null), ("BOOK", "A"), ("DESK", "A")],
            ingest.Outputs.Select(output => (output.Key, ((TickArrived)output.Message).Tick.Member))
        );
    }

    [Fact]
    public void Columns_that_come_one_file_at_a_time_make_whole_rows_whatever_restarts()
    {
        (string Column, double Size)[] files = [("X", 1), ("A", 0.5), ("B", 0.25), ("C", 0.125)];
        foreach (var (column, size) in files)
        {
            Array.ForEach([1, 2], second => Send(column, second, size * second, history: true));
            Look(at: 600);
            filter.Restart();
        }

        Assert.Equal([(0.28125, 1), (0.5625, 2)], States.Select(state => (state.Return, state.Factors!["X"])));
        Assert.All(States, state => Assert.True(state.IsReady && state.History));
    }

    [Fact]
    public void After_its_grace_a_row_goes_out_without_the_missing_member_whose_tick_is_then_late()
    {
        Array.ForEach(["A", "B", "X"], column => Send(column, 0, 0.5));
        Look(at: -36);
        Assert.Empty(filter.Outputs);

        Look(at: -35);
        Send("C", 0, 0.5);

        var state = Assert.Single(States);
        Assert.Equal((true, 0.375, "A,B"), (state.IsReady, state.Return, string.Join(',', state.Members!.Keys)));
        Assert.Equal("late", Assert.Single(filter.All<Rejection>()).Reason);
    }

    [Fact]
    public void A_row_without_its_factor_says_so_and_the_next_has_figures()
    {
        Array.ForEach(["A", "B", "C"], column => Send(column, 0, 0.01));
        Array.ForEach(["A", "B", "C", "X"], column => Send(column, 1, 0.01));

        Assert.Equal(
            [(1, "the row lacks X, which the panel model needs"), (2, null)],
            States.Select(state => ((int)state.Sequence, state.Reason))
        );
    }

    [Fact]
    public void With_a_bar_ticks_of_different_times_share_a_row()
    {
        filter.Restart(Stage(Book, "1m"));
        foreach (var (second, column) in "AXBCAAXBC".Index())
        {
            Send($"{column}", second < 5 ? second : 60 + second, 0.25);
        }

        Assert.Equal(
            (Start.AddSeconds(4), 0.5, 0.25),
            States.Select(state => (state.Time, state.Members!["A"], state.Members["B"])).Single()
        );
    }

    [Fact]
    public void A_redelivered_tick_counts_once()
    {
        Send("A", 0, 0.5);
        filter.Arrive(new Tick("BOOK", Start) { Return = 0.5, Member = "A" }, fromOffset: 0);
        Array.ForEach(["B", "C", "X"], column => Send(column, 0, 0.5));

        var only = Assert.Single(filter.Outputs, output => output.Topic != Topic.Parameters);
        Assert.Equal(0.25, Assert.IsType<RegimeState>(only.Message).Return);
    }

    [Fact]
    public void New_weights_apply_at_once_and_new_columns_begin_an_epoch()
    {
        var reweighted = new Basket(Book.Members, Book.Factors, [1, 1, 1]);
        Basket[] baskets = [Book, reweighted, new(["A", "B"])];
        foreach (var (second, basket) in baskets.Index())
        {
            filter.Restart(Stage(basket));
            basket.Members.Concat(basket.Factors).ToList().ForEach(column => Send(column, second, 0.5));
        }

        Assert.Equal(
            [(1, 0.25, true), (2, 1.5, true), (1, 0.5, false)],
            States.Select(state => ((int)state.Sequence, state.Return, state.IsReady))
        );
    }

    [Fact]
    public void A_stranger_a_tick_under_the_baskets_name_and_parameters_for_other_members_are_rejected()
    {
        Send("D", 0, 0.01);
        Send(null, 0, 0.01);
        filter.Push(
            Topic.Journal,
            "BOOK",
            new ParametersPushed(FitDocument.Of(new ParameterSet(Zoo.All["msvar"].Model)), Pin: false)
        );

        Assert.Equal(
            ["wrong-basket", "wrong-basket", "wrong-basket"],
            filter.Outputs.Select(output => ((Rejection)output.Message).Reason)
        );
    }

    private FilterStage Stage(Basket basket, string bar = "") =>
        new(
            new FilterSettings
            {
                Symbols = new FilterRules { Basket = basket, Bar = Bar.TryParse(bar) },
                Parameters = Panel,
            },
            () => watermark
        );

    private void Send(string? column, int second, double value, bool history = false)
    {
        var tick = new Tick("BOOK", Start.AddSeconds(second))
        {
            Return = value,
            Member = column,
            History = history,
        };
        filter.Arrive(tick);
    }

    /// <summary>The bench stamps every record forty seconds before the start.</summary>
    private void Look(int at)
    {
        filter.Outputs.RemoveAll(output => output.Topic == Topic.Parameters);
        watermark = new Watermark(Start.AddDays(-1), Start.AddSeconds(at), new Dictionary<int, long> { [0] = 0 });
        filter.Advance(Start.AddDays(1), position: filter.TicksArrived);
        filter.All<BarClosed>().ForEach(closed => filter.Push(Topic.Journal, "BOOK", closed));
    }
}
