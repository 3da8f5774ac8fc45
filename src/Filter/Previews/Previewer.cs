using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter.Previews;

/// <summary>
/// Publishes the open bars of one partition. The first preview past a limit goes out with the entry that caused it, so
/// a replay repeats it. The others go by the clock.
/// </summary>
internal sealed class Previewer
{
    private readonly Epochs epochs;
    private readonly Dictionary<string, SymbolPreviews> bySymbol = [];

    // The symbols that may have changed since their last preview, by the time at which the next is due.
    private readonly PriorityQueue<SymbolPreviews, DateTime> changed = new();

    public Previewer(Epochs epochs)
    {
        this.epochs = epochs;

        // An earlier owner may have stopped between a tick and its preview.
        foreach (var filter in epochs.All)
        {
            Enqueue(Find(filter.Symbol));
        }
    }

    /// <summary>Takes note that an entry may have changed the symbol, and gives a preview if one is urgent.</summary>
    public OutputRecord? AfterEntry(string symbol, DateTime now)
    {
        var previews = Find(symbol);
        Enqueue(previews);
        return ToRecord(previews?.ShowIfCrossing(now));
    }

    /// <summary>Lets each price count that has jumped and has had no other after it for the whole grace.</summary>
    public IEnumerable<OutputRecord> AfterSilence(Watermark watermark, DateTime now) =>
        epochs.Store.Sweep(filter =>
        {
            if (!filter.Intake.IsWaiting || watermark.CutoffFor(filter.Rules.BarGrace) is not { } cutoff)
            {
                return null;
            }

            Find(filter.Symbol)?.StopWaitingUpTo(cutoff);
            return AfterEntry(filter.Symbol, now);
        });

    public IEnumerable<OutputRecord> Due(DateTime now)
    {
        while (changed.TryPeek(out var previews, out var queuedFor) && queuedFor <= now)
        {
            changed.Dequeue();
            previews.IsQueued = false;
            if (previews.DueAt > now)
            {
                // An urgent preview has gone out meanwhile.
                Enqueue(previews);
            }
            else if (Find(previews.Filter.Symbol) == previews && ToRecord(previews.ShowIfChanged(now)) is { } record)
            {
                yield return record;
            }
        }
    }

    private static OutputRecord? ToRecord(RegimeState? preview) =>
        preview is null ? null : new OutputRecord(Topic.Previews, preview.Symbol, preview);

    /// <summary>It is null for a symbol that has no previews, or whose settings will end its epoch.</summary>
    private SymbolPreviews? Find(string symbol)
    {
        if (epochs.Store.Find(symbol) is not { Rules.Previews: { } rules, SuitsRules: true } filter)
        {
            bySymbol.Remove(symbol);
            return null;
        }

        if (!bySymbol.TryGetValue(symbol, out var previews) || previews.Filter != filter)
        {
            previews = new SymbolPreviews(filter, rules);
            bySymbol[symbol] = previews;
        }

        return previews;
    }

    private void Enqueue(SymbolPreviews? previews)
    {
        if (previews is { IsQueued: false })
        {
            previews.IsQueued = true;
            changed.Enqueue(previews, previews.DueAt);
        }
    }
}
