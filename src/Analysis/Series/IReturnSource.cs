using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>Turns the ticks that come under one name into its returns: a symbol's, or a basket's.</summary>
internal interface IReturnSource
{
    /// <summary>The ends of the open bars of live ticks, which the clock may have to close.</summary>
    IEnumerable<DateTime> LiveBarEnds { get; }

    /// <summary>Whether a price jumped, and has yet to be borne out.</summary>
    bool IsWaiting { get; }

    /// <inheritdoc cref="TickSequence.Verdict"/>
    PrintVerdict Verdict { get; }

    /// <summary>The last live row that still waits for a column, among those whose first tick came by then.</summary>
    DateTime? LastRowBegunBy(DateTime cutoff);

    /// <summary>Why the tick cannot be used, or null if it can.</summary>
    Refusal? Check(Tick tick);

    /// <summary>The returns that the tick completes. <see cref="Check"/> must have allowed it.</summary>
    List<Finished> Accept(Tick tick, DateTime arrivedAt);

    /// <summary>The live bar that will give the next return, if it has one so far.</summary>
    /// <param name="cutoff">A price that jumped counts if it reached the monitor by this time.</param>
    OpenBar? Peek(DateTime cutoff);

    /// <summary>Allows for a split of the symbol, or of a basket's member. Else it says why not.</summary>
    Refusal? Announce(string? member, AnnouncedSplit split);

    /// <summary>Stops waiting for the bar or row that ends then, and gives the returns that this completes.</summary>
    List<Finished> CloseThrough(DateTime end);

    /// <summary>Ticks have been lost, so no return may span the time from the last price to the next.</summary>
    void ForgetPrices();

    /// <summary>Makes a new source carry on after a return that was given out earlier.</summary>
    void ResumeAfter(Tick last);

    /// <summary>Carries on after a new history, which leaves each of its symbols at one of these ends.</summary>
    void Follow(IReadOnlyCollection<HistoryEnd> ends);

    /// <summary>Takes these returns for the recent bars, by which a jump is judged.</summary>
    void LearnVolatility(IReadOnlyList<Observation> returns);

    void Write(BinaryWriter writer);
}
