using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Triggers;

/// <summary>Raises the alert that withdraws those of a suspect state, once the next state has healed it.</summary>
internal static class BadPrintTrigger
{
    /// <param name="healed">The state that took the suspect return back.</param>
    /// <param name="withdrawn">The ids of the alerts of the bar before it.</param>
    public static Alert Raise(RegimeState healed, string[] withdrawn)
    {
        var net = healed.JudgedReturn;
        var suspect = net - healed.Return;
        var finding = $"{healed.Symbol} had a bad print: its move of {Moves.Format(suspect)} was taken back";
        var breach = healed.CteBreach == true || healed.UpperCteBreach == true ? ", which is beyond its CTE" : "";
        var alert = AlertKind.BadPrint.Raise(
            healed,
            suspect,
            net,
            $"{finding}, leaving {Moves.Format(net)}{breach}. {Withdrawal(withdrawn)}"
        );
        return alert with { Withdraws = withdrawn };
    }

    private static string Withdrawal(string[] ids)
    {
        var kinds = string.Join(", ", ids.Select(KindOf));
        return ids is [] ? "It had raised no alert" : $"Its alerts are withdrawn: {kinds}";
    }

    private static string KindOf(string id) => id[(id.LastIndexOf(':') + 1)..];
}
