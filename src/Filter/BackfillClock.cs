using RegimeMonitor.Filter.Journal;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>
/// Keeps the states of new histories going out, one slice at a time. It asks for each slice through the journal, so
/// live ticks get their turn in between, and a replay needs no clock.
/// </summary>
/// <param name="epochs">The partition's symbols.</param>
/// <param name="waitForRoom">Gives a task that completes when the broker can take another slice.</param>
internal sealed class BackfillClock(Epochs epochs, Func<Task> waitForRoom)
{
    private readonly Queue<string> unfinished = new(
        epochs.All.Where(filter => filter.Backlog is not null).Select(filter => filter.Symbol)
    );

    private Task? room;
    private bool hasAsked;

    public void Note(JournalRecord record)
    {
        if (record.Entry is BackfillPart { Ending: not null })
        {
            unfinished.Enqueue(record.Symbol);
        }
        else if (record.Entry is BackfillContinued)
        {
            hasAsked = false;
        }
    }

    public OutputRecord? AskForNextSlice()
    {
        if (hasAsked || FirstUnfinished() is not { } symbol)
        {
            return null;
        }

        room ??= waitForRoom();
        if (!room.IsCompleted)
        {
            return null;
        }

        room = null;
        hasAsked = true;
        return new OutputRecord(Topic.Journal, symbol, new BackfillContinued());
    }

    private string? FirstUnfinished()
    {
        while (unfinished.TryPeek(out var symbol))
        {
            if (epochs.Store.Find(symbol)?.Backlog is not null)
            {
                return symbol;
            }

            unfinished.Dequeue();
        }

        return null;
    }
}
