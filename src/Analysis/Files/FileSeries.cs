using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>One symbol of a file, within the dates and in the bars that were asked for. Its ticks are made as they are read.</summary>
internal sealed class FileSeries
{
    private readonly Quotes quotes;
    private readonly ReadOptions options;

    public FileSeries(string symbol, Quotes quotes, ReadOptions options)
    {
        (Symbol, this.quotes, this.options) = (symbol, quotes, options);
        foreach (var tick in Returns)
        {
            (Count, From, Through) = (Count + 1, Count == 0 ? tick.Time : From, tick.Time);
        }
    }

    public string Symbol { get; }

    /// <summary>The number of returns.</summary>
    public int Count { get; }

    public DateTime From { get; }

    public DateTime Through { get; }

    public bool HasPrices => quotes.All[0].IsPrice;

    public Bar? Bar => options.Bar;

    /// <summary>The exchange's, if it was given.</summary>
    public TimeZoneInfo? Zone => options.GivenZone;

    public IEnumerable<Tick> Returns => AllReturns().Where(tick => IsInRange(tick.Time));

    /// <summary>What gives those returns in the stream: prices where the file has them, so that a live feed can carry on from the last.</summary>
    public IEnumerable<Tick> Ticks
    {
        get
        {
            // The first return that is kept starts from the price before it.
            var start = AllReturns().TakeWhile(tick => tick.Time < From).LastOrDefault()?.Time ?? DateTime.MinValue;
            return Count == 0
                ? []
                : quotes
                    .All.Where(quote =>
                        (quote.Time > start || (quote.Time == start && quote.IsPrice)) && quote.Time <= Through
                    )
                    .Select(quote => quote.ToTick(Symbol));
        }
    }

    /// <summary>Those of several series, in time order.</summary>
    public static IEnumerable<Tick> Merge(IEnumerable<IEnumerable<Tick>> all) => Merge(all, tick => tick.Time);

    public static IEnumerable<T> Merge<T>(IEnumerable<IEnumerable<T>> all, Func<T, DateTime> timeOf)
    {
        var queue = new PriorityQueue<IEnumerator<T>, (DateTime, int)>(
            all.Select(ticks => ticks.GetEnumerator())
                .Where(next => next.MoveNext())
                .Select((next, index) => (next, (timeOf(next.Current), index)))
        );
        while (queue.TryDequeue(out var next, out var place))
        {
            yield return next.Current;
            if (next.MoveNext())
            {
                queue.Enqueue(next, (timeOf(next.Current), place.Item2));
            }
        }
    }

    private bool IsInRange(DateTime time) =>
        (options.From is null && options.To is null)
        || (
            DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(time, options.Zone)) is var date
            && !(date < options.From || date > options.To)
        );

    private IEnumerable<Tick> AllReturns()
    {
        var sequence = new TickSequence(options.Bar, options.Zone);
        foreach (var quote in quotes.All)
        {
            if (sequence.Accept(quote.ToTick(Symbol)) is { } finished)
            {
                yield return finished;
            }
        }

        if (sequence.Close() is { } last)
        {
            yield return last;
        }
    }
}
