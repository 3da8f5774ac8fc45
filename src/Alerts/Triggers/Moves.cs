using RegimeMonitor.Analysis.Reports;

namespace RegimeMonitor.Alerts.Triggers;

internal static class Moves
{
    // A wrong price can rise by more than anyone would read out, or than a double holds.
    private const double LargestRise = 10_000;

    /// <summary>A log return as people say it: as the change of the price in percent, with its sign.</summary>
    public static string Format(double logReturn)
    {
        var change = double.ExpM1(logReturn);
        return change switch
        {
            > LargestRise => "more than +1,000,000%",
            > 0 => $"+{Percent.Format(change)}",
            _ => Percent.Format(change),
        };
    }
}
