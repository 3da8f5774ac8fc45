using RegimeMonitor.Alerts.Triggers;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Early;

/// <summary>The limits that a preview has crossed, each as the alert that it would raise.</summary>
internal static class Crossings
{
    /// <summary>It is false of nearly every preview, which then need not be decoded.</summary>
    public static bool AreLikely(PreviewGlance glance, AlertRules rules) =>
        glance.CteBreach == true || glance.UpperCteBreach == true || glance.High >= rules.EntryProbability;

    public static Alert? OfCte(RegimeState preview) =>
        preview switch
        {
            { HasFigures: true, CteBreach: true } => Breach(preview, preview.Previous.Cte, preview.Next, "below its"),
            { HasFigures: true, UpperCteBreach: true, Previous.Upper: { } upper } => Breach(
                preview,
                upper.Cte,
                preview.Next,
                "above its upper"
            ),
            _ => null,
        };

    /// <summary>It holds only if the symbol counts as calm, which the preview does not tell.</summary>
    public static Alert? OfEntry(RegimeState preview, AlertRules rules)
    {
        // A healed bar puts the symbol back as it was before the print, so whether it is calm is not yet known.
        if (!preview.HasFigures || preview.Healed || preview.High < rules.EntryProbability)
        {
            return null;
        }

        // A storm that the command backfill has brought in with the history is no news.
        if (preview.PriorHigh >= rules.EntryProbability)
        {
            return null;
        }

        var high = preview.High.Value;
        var move = Moves.Format(preview.Return);
        var alert = AlertKind.EarlyEntry.Raise(
            preview,
            high,
            rules.EntryProbability,
            $"{preview.Symbol} has moved {move} so far in its open bar. Closing there would be an entry into high volatility, with a probability of {high:0.0%}"
        );
        return Suspicion.Note(alert, preview);
    }

    private static Alert Breach(RegimeState preview, double cte, Forecast next, string side)
    {
        var move = Moves.Format(preview.JudgedReturn);
        var alert = AlertKind.EarlyCteBreach.Raise(
            preview,
            preview.JudgedReturn,
            cte,
            $"{preview.Symbol} has moved {move} so far in its open bar, {side} {next.Level:0.##%} CTE of {Moves.Format(cte)}"
        );
        return Suspicion.Note(alert, preview);
    }
}
