using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>One symbol of a file, within the dates and in the bars that were asked for. It is never empty.</summary>
internal sealed class FileSeries
{
    private readonly Quotes quotes;
    private readonly ReturnList returns;
    private readonly ReadOptions options;

    // The first return starts from this time, at which the last return before the range of dates ended.
    private readonly DateTime start;

    private FileSeries(string symbol, Quotes quotes, ReturnList returns, DateTime start, ReadOptions options)
    {
        Symbol = symbol;
        this.quotes = quotes;
        this.returns = returns;
        this.start = start;
        this.options = options;
    }

    public string Symbol { get; }

    /// <summary>The number of returns.</summary>
    public int Count => returns.Count;

    /// <summary>The time of the first return.</summary>
    public DateTime From => returns.Times[0];

    /// <summary>The time of the last return.</summary>
    public DateTime Through => returns.Times[^1];

    /// <summary>Whether the file has prices, and not only returns.</summary>
    public bool HasPrices => quotes.All[0].IsPrice;

    public Bar? Bar => options.Bar;

    /// <summary>The exchange's time zone, if it was given.</summary>
    public TimeZoneInfo? Zone => options.GivenZone;

    /// <summary>The log returns as ticks, in time order.</summary>
    public IEnumerable<Tick> Returns => returns.ToTicks(Symbol);

    /// <summary>The values of <see cref="Returns"/> alone.</summary>
    public ReadOnlySpan<double> ReturnValues => returns.Values;

    /// <summary>The times of <see cref="Returns"/> alone.</summary>
    public ReadOnlySpan<DateTime> ReturnTimes => returns.Times;

    /// <summary>
    /// The ticks that give <see cref="Returns"/> when they are sent to the stream. They are prices where the file has
    /// prices, so that a live feed can carry on from the last one.
    /// </summary>
    public IEnumerable<Tick> Ticks => quotes.All.Where(IsNeededForReturns).Select(quote => quote.ToTick(Symbol));

    /// <summary>Derives the returns of quotes that have been arranged. It gives null if none is in range.</summary>
    public static FileSeries? Derive(string symbol, Quotes quotes, ReadOptions options)
    {
        var keepsEveryRow = options.Bar is null && !options.HasRange;
        var returns = new ReturnList(capacity: keepsEveryRow ? quotes.All.Count : 0);
        var start = DateTime.MinValue;
        foreach (var tick in AllReturns(symbol, quotes, options))
        {
            if (options.IsInRange(tick.Time))
            {
                returns.Add(tick);
            }
            else if (returns.Count == 0)
            {
                start = tick.Time;
            }
        }

        return returns.Count == 0 ? null : new FileSeries(symbol, quotes, returns, start, options);
    }

    /// <summary>The returns on all dates, by the same rules as in the stream.</summary>
    private static IEnumerable<Tick> AllReturns(string symbol, Quotes quotes, ReadOptions options)
    {
        var sequence = new TickSequence(options.ForTicks());
        foreach (var quote in quotes.All)
        {
            if (sequence.Accept(quote.ToTick(symbol)) is { } finished)
            {
                yield return finished;
            }
        }

        if (sequence.Close() is { } last)
        {
            yield return last;
        }
    }

    private bool IsNeededForReturns(Quote quote)
    {
        var isStartingPrice = quote.Time == start && quote.IsPrice;
        return isStartingPrice || (quote.Time > start && quote.Time <= Through);
    }
}
