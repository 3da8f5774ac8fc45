using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>
/// The same backtest on each of several series. One that is too short or cannot be fitted is left out with a warning,
/// so that it does not cost the results of the rest.
/// </summary>
/// <param name="warn">Is given each warning as a sentence.</param>
internal sealed class BookBacktest(Action<string> warn)
{
    private readonly List<(string Symbol, Backtest Backtest)> planned = [];
    private readonly List<LeftOut> leftOut = [];

    /// <summary>How many fits it makes, of all series and models together.</summary>
    public int Fits => planned.Sum(series => series.Backtest.Fits);

    public void Add(Dataset data, WorkingUnit unit, BacktestRequest request) =>
        OrLeaveOut(data.Symbol, () => planned.Add((data.Symbol, Backtest.Plan(data, unit, request, warn))));

    /// <param name="progress">Is called after each fit, from any thread.</param>
    /// <param name="refused">Is told of each fit that the live monitor would have refused, and of its symbol.</param>
    /// <exception cref="InputException">Every series was left out.</exception>
    public BookResult Run(Action progress, Action<string, RefusedFit> refused)
    {
        var scored = new List<SeriesScores>();
        foreach (var (symbol, backtest) in planned)
        {
            OrLeaveOut(symbol, () => scored.Add(backtest.Run(progress, fit => refused(symbol, fit)).Brief));
        }

        if (scored is [])
        {
            throw new InputException($"None of the {leftOut.Count} series can be backtested. {leftOut[0].Reason}");
        }

        return new BookResult([.. scored], [.. leftOut]);
    }

    private void OrLeaveOut(string symbol, Action work)
    {
        try
        {
            work();
        }
        catch (InputException error)
        {
            leftOut.Add(new LeftOut(symbol, error.Message));
            warn($"{symbol} is left out. {error.Message}");
        }
    }
}
