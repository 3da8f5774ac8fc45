namespace RegimeMonitor.Analysis.Series;

/// <summary>Turns the ticks that come under one name into its returns: a symbol's, or a basket's.</summary>
internal interface IReturnSource
{
    /// <summary>The ends of the open bars of live ticks, which the clock may have to close.</summary>
    IEnumerable<DateTime> LiveBarEnds { get; }

    /// <summary>The last live row that still waits for a column, among those whose first tick came by then.</summary>
    DateTime? LastRowBegunBy(DateTime cutoff);

    /// <summary>Why the tick cannot be used, or null if it can.</summary>
    Refusal? Check(Tick tick);

    /// <summary>The returns that the tick completes. <see cref="Check"/> must have allowed it.</summary>
    List<Finished> Accept(Tick tick, DateTime arrivedAt);

    /// <summary>Stops waiting for the bar or row that ends then, and gives the returns that this completes.</summary>
    List<Finished> CloseThrough(DateTime end);

    /// <summary>Ticks have been lost, so no return may span the time from the last price to the next.</summary>
    void ForgetPrices();

    /// <summary>Makes a new source carry on after a return that was given out earlier.</summary>
    void ResumeAfter(Tick last);

    void Write(BinaryWriter writer);
}
