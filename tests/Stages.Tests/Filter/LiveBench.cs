using RegimeMonitor.Filter;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Stages.Tests.Filter;

/// <summary>One partition of Filter with one symbol, whose bars are days unless the rules say otherwise.</summary>
internal sealed class LiveBench : IDisposable
{
    public const string Symbol = "A";

    private Watermark? watermark;
    private DateTime now = DateTime.UtcNow.AddMinutes(1);
    private int cuesFollowed;

    public LiveBench(FilterRules? rules = null, FitDocument? parameters = null)
    {
        var settings = new FilterSettings { Symbols = rules ?? Daily, Parameters = parameters };
        Bench = new Bench(new FilterStage(settings, () => watermark));
    }

    public static FilterRules Daily { get; } = new() { Bar = Bar.TryParse("1d") };

    public static FilterRules Previewed { get; } =
        Daily with
        {
            Previews = new PreviewRules(TimeSpan.FromSeconds(1), EntryProbability: 0.8),
        };

    public Bench Bench { get; }

    public List<RegimeState> States => On(Topic.States);

    public List<RegimeState> Previews => On(Topic.Previews);

    public List<Rejection> Rejections => Bench.All<Rejection>();

    public List<RequestAnswered> Answers => Bench.All<RequestAnswered>();

    public static Tick At(int day, double hour, double price) =>
        new(Symbol, Given.Day(day).AddHours(hour)) { Price = price };

    /// <summary>Closes that go up and down by 1% in turn, so that the recent bars' standard deviation is 1%.</summary>
    public static List<Tick> Zigzag(int days) =>
        [.. Enumerable.Range(0, days).Select(day => At(day, 20, (days - day) % 2 == 1 ? 100 : 100 * Math.Exp(0.01)))];

    public void Send(params IEnumerable<Tick> ticks)
    {
        foreach (var tick in ticks)
        {
            Bench.Arrive(tick);
        }
    }

    public void Push(JournalEntry entry) => Bench.Push(Topic.Journal, Symbol, entry);

    public void CloseDay(int day) => Push(new BarClosed(Given.Day(day + 1)));

    public void MoveClock(double seconds)
    {
        now = now.AddSeconds(seconds);
        Bench.Advance(now);
    }

    /// <summary>Tells Filter that Ingest has read on for this long since the ticks came, and found no other.</summary>
    public void StaySilentFor(double seconds)
    {
        var at = Bench.RecordTime.AddSeconds(seconds);
        watermark = new Watermark(Since: Given.Day(0), at, new Dictionary<int, long> { [0] = 0 });
        MoveClock(seconds: 1);
    }

    /// <summary>Journals the next cue that Filter asks for, and says whether there was one.</summary>
    public bool FollowCue()
    {
        MoveClock(seconds: 1);
        if (Bench.All<BackfillContinued>().Count == cuesFollowed)
        {
            return false;
        }

        cuesFollowed++;
        Push(new BackfillContinued());
        return true;
    }

    public void Dispose() => Bench.Dispose();

    private List<RegimeState> On(Topic topic) =>
        [.. Bench.Outputs.Where(output => output.Topic == topic).Select(output => (RegimeState)output.Message)];
}
