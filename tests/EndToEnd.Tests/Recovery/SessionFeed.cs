namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>
/// The ticks of a symbol that has session bars and previews. Its price moves so little that only its planned mishaps
/// can raise an early alert. Any thread may use it.
/// </summary>
/// <param name="symbol">Its name.</param>
/// <param name="seed">Chooses its prices.</param>
/// <param name="mishapOn">Gives the mishap of each day.</param>
internal sealed class SessionFeed(string symbol, int seed, Func<int, Mishap> mishapOn)
{
    public const string Hours = "Mon-Sun 09:00-16:00";
    public const int TicksPerDay = 4;

    /// <summary>A backfill reaches back this far before the first tick, which is more than one slice.</summary>
    public const int PastDays = 1200;

    private const double LargestStep = 0.002;
    private const double AnnouncedRatio = 2;

    // These are places among the ticks of a day.
    private const int Opening = 0;
    private const int Jump = 1;
    private const int AfterJump = 2;
    private const int Closing = 3;

    private readonly Lock gate = new();
    private readonly Random random = new(seed);
    private readonly List<DateTime> crashes = [];
    private readonly List<DateTime> badPrints = [];
    private readonly HashSet<DateTime> announcedSplits = [];

    private double price = 100;
    private int count;
    private DateTime? heldFrom;

    public string Symbol => symbol;

    /// <summary>The time of each tick that has confirmed a crash. Read it only once the feed has stopped.</summary>
    public IReadOnlyList<DateTime> Crashes => crashes;

    /// <summary>The time of each bad print that has been taken back. Read it only once the feed has stopped.</summary>
    public IReadOnlyList<DateTime> BadPrints => badPrints;

    public bool HasBeenBackfilled { get; private set; }

    /// <summary>The length of its latest history. The first day has no return unless a backfill gives it one.</summary>
    public int Returns => HasBeenBackfilled ? PastDays + OpenDay : OpenDay - 1;

    private int OpenDay => (count - 1) / TicksPerDay;

    /// <summary>The next tick, or null while the feed is held.</summary>
    /// <param name="hasPaged">
    /// Tells whether the tick of a time has raised its early alert. The bar of a crash stays open until it has, since
    /// Alerts rightly drops an early alert for a bar that is long closed.
    /// </param>
    public Tick? Next(Func<DateTime, bool> hasPaged)
    {
        lock (gate)
        {
            var (day, place) = Math.DivRem(count, TicksPerDay);
            var waitsForPage = place == Opening && mishapOn(day - 1) == Mishap.Crash && !hasPaged(crashes[^1]);
            if (waitsForPage || TimeOf(day, place) >= heldFrom)
            {
                return null;
            }

            count++;
            return TickAt(day, place);
        }
    }

    /// <summary>Splits tomorrow with no mark. If need be, the feed waits there until the split is announced.</summary>
    public void SplitUnmarked(Action<AnnouncedSplit> announce)
    {
        AnnouncedSplit split;
        lock (gate)
        {
            split = new AnnouncedSplit(TimeOf(OpenDay + 1, AfterJump), AnnouncedRatio);
            announcedSplits.Add(split.At);
            heldFrom = split.At;
        }

        announce(split);
        lock (gate)
        {
            heldFrom = null;
        }
    }

    /// <summary>A file for a backfill, with other returns than the feed has had. It ends yesterday.</summary>
    public List<Tick> NewHistory()
    {
        lock (gate)
        {
            HasBeenBackfilled = true;
            var other = new Random(seed + count);
            return [.. Enumerable.Range(-PastDays, PastDays + OpenDay).Select(day => RowOf(day, StepOf(other)))];
        }
    }

    private static DateTime TimeOf(int day, int place) => Market.Day(day).AddHours(10 + 2 * place);

    private static double StepOf(Random source) => LargestStep * (2 * source.NextDouble() - 1);

    private Tick RowOf(int day, double move) =>
        new(symbol, TimeOf(day, Closing)) { Return = move, Range = Math.Abs(move) + LargestStep };

    private Tick TickAt(int day, int place)
    {
        var time = TimeOf(day, place);
        if (announcedSplits.Contains(time))
        {
            price /= AnnouncedRatio;
        }

        var tick = new Tick(symbol, time) { Id = $"{count}" };
        switch (mishapOn(day), place)
        {
            case (Mishap.BadPrint, Jump):
                return tick with { Price = 0.9 * price };
            case (Mishap.BadPrint, AfterJump):
                badPrints.Add(TimeOf(day, Jump));
                break;
            case (Mishap.WrongClose, Closing):
                return tick with { Price = 0.5 * price };
            case (Mishap.Crash, Jump):
                price *= 0.75;
                break;
            case (Mishap.Crash, AfterJump):
                crashes.Add(time);
                return tick with { Price = price };
            case (Mishap.MarkedSplit, Opening):
                // A reverse split takes turns with the ordinary one, so that a long run keeps a sane price.
                tick = tick with { Split = price > 50 ? 4 : 0.25 };
                price /= tick.Split.Value;
                break;
        }

        price *= Math.Exp(StepOf(random));
        return tick with { Price = price };
    }
}
