using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>
/// Mends the state when part of the journal was deleted before it could be replayed. Each symbol must number on from
/// what consumers have already seen, or they would drop its next states as repeats.
/// </summary>
internal static class LostJournal
{
    public static void CarryOn(Epochs epochs, InputLost loss)
    {
        // The states come first, since parameters are run over a symbol's latest returns.
        foreach (var record in loss.LastPublished.Where(record => record.Topic == Topic.States))
        {
            RecoverState(epochs, record);
        }

        foreach (var record in loss.LastPublished.Where(record => record.Topic == Topic.Parameters))
        {
            RecoverParameters(epochs, record);
            RecoverEnd(epochs, record);
        }

        foreach (var filter in epochs.All)
        {
            epochs.SlotOf(filter.Symbol).Edit()!.NoteLoss();
        }
    }

    private static void RecoverState(Epochs epochs, Received record)
    {
        if (RegimeState.TryDecode(record.Value) is not { } state)
        {
            return;
        }

        var filter = epochs.SlotOf(state.Symbol).EditFrom(state.Epoch);
        if (state.Id.IsAfter(filter.Last))
        {
            filter.ContinueAfter(state);
        }
    }

    private static void RecoverParameters(Epochs epochs, Received record)
    {
        if (FitDocument.TryDecode(record.Value) is not { Symbol: { } symbol, Epoch: { } epoch } announcement)
        {
            return;
        }

        var filter = epochs.SlotOf(symbol).EditFrom(epoch);
        if (announcement.Parameters.Misfit(filter.Intake.Basket) is null)
        {
            var asOf = (announcement.FromSequence ?? 1) - 1;
            filter.States.Adopt(announcement.Bare, asOf, pin: announcement.Pinned == true);
        }
    }

    private static void RecoverEnd(Epochs epochs, Received record)
    {
        if (record is not { Key: { } symbol, Ended.Last: var last })
        {
            return;
        }

        var slot = epochs.SlotOf(symbol);
        if (slot.Current?.Last.Epoch <= last.Epoch)
        {
            slot.End(last);
        }
    }
}
