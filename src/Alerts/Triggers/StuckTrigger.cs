using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Alerts.Triggers;

/// <summary>
/// Raises an alert when a live symbol's run of zero returns is far longer than its earlier returns make likely. They
/// are taken as a chain of two states, zero and not zero.
/// </summary>
internal sealed class StuckTrigger(ZeroRuns runs = default)
{
    private const int FewestReturns = 100;
    private const int ShortestStuckRun = 5;

    // Real runs have a longer tail than the chain gives them, so a run must also dwarf every earlier one.
    private const int TimesTheLongest = 2;

    // A run is unlikely if the chance that one so long begins at a given return is below this.
    private const double Unlikely = 1e-9;

    public ZeroRuns Runs { get; private set; } = runs;

    private bool IsStuck =>
        Runs.Current >= ShortestStuckRun && Runs.Moves + Runs.Zeros >= FewestReturns && Runs.Current >= StuckFrom();

    public Alert? Check(RegimeState state)
    {
        if (state.Return != 0)
        {
            EndRun();
            return null;
        }

        // A backfill raises nothing. If it ends in a stuck run, the first live zero raises the alert.
        Runs = Runs with { Current = Runs.Current + 1 };
        if (state.History || Runs.IsRaised || !IsStuck)
        {
            return null;
        }

        Runs = Runs with { IsRaised = true };
        return AlertKind.StuckPrice.Raise(
            state,
            Runs.Current,
            StuckFrom(),
            $"{state.Symbol} has not moved for {Runs.Current} returns, far longer than is usual for it, so its price may be stuck and its risk understated"
        );
    }

    /// <summary>A stuck run is not learnt, or each fault of the feed would hide the next.</summary>
    private void EndRun()
    {
        if (Runs.Current > 0 && !IsStuck)
        {
            Runs = Runs with
            {
                Count = Runs.Count + 1,
                Zeros = Runs.Zeros + Runs.Current,
                Longest = Math.Max(Runs.Longest, Runs.Current),
            };
        }

        Runs = Runs with { Moves = Runs.Moves + 1, Current = 0, IsRaised = false };
    }

    /// <summary>The length at which a run counts as stuck.</summary>
    private double StuckFrom()
    {
        // Adding one to each count keeps a chance off 0 and 1.
        var zeroShare = (Runs.Zeros + 1.0) / (Runs.Zeros + Runs.Moves + 2);
        var begins = (Runs.Count + 1.0) / (Runs.Moves + 2);

        // A few zeros say little about what follows one, so a zero is taken to be no rarer there than elsewhere.
        var goesOn = Math.Max(zeroShare, (Runs.Zeros - Runs.Count) / (Runs.Zeros + 1.0));

        // A run reaches the length n with the chance begins * goesOn^(n - 1).
        var unlikelyFrom = 1 + Math.Ceiling(Math.Log(Unlikely / begins) / Math.Log(goesOn));
        var dwarfsFrom = TimesTheLongest * Runs.Longest + 1;
        return Math.Max(unlikelyFrom, Math.Max(dwarfsFrom, ShortestStuckRun));
    }
}
