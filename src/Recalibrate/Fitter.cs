using System.Diagnostics;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Recalibrate;

/// <summary>A window, the copy of it that was fitted, and what came of that.</summary>
internal sealed record FinishedFit(SymbolWindow Window, FitRequest Request, FitOutcome Outcome);

/// <summary>Runs fits off the polling thread, and counts and logs them.</summary>
internal sealed partial class Fitter(Action<Action> schedule, FitMetrics metrics, ILogger logger)
{
    public bool IsBusy => metrics.Pending.Value > 0;

    /// <summary>
    /// Each subscription queues one fit, whose result comes on the fitting thread. The fit is skipped if the
    /// subscription ends before its turn, as when the partition moves to another process.
    /// </summary>
    public IObservable<FinishedFit> Fit(SymbolWindow window) =>
        Observable.Create<FinishedFit>(observer =>
        {
            var subscription = new BooleanDisposable();
            window.BeginFit();
            metrics.Pending.Inc();
            schedule(() => TakeTurn(window, observer, subscription));
            return subscription;
        });

    [LoggerMessage(LogLevel.Information, "Fitted {Symbol} on {Count} returns: version {Version}")]
    private static partial void LogFitted(ILogger logger, string symbol, int count, string version);

    [LoggerMessage(LogLevel.Information, "No new parameters for {Symbol} ({Outcome}): {Reason}")]
    private static partial void LogDeclined(ILogger logger, string symbol, string outcome, string? reason);

    [LoggerMessage(LogLevel.Error, "The fit of {Symbol} failed")]
    private static partial void LogFailed(ILogger logger, Exception error, string symbol);

    private void TakeTurn(SymbolWindow window, IObserver<FinishedFit> observer, BooleanDisposable subscription)
    {
        // The window is copied only now, so a fit that has waited long still sees the newest returns.
        if (!subscription.IsDisposed && TryCopy(window) is { } request)
        {
            var outcome = RunAndReport(window.Symbol, request);
            observer.OnNext(new FinishedFit(window, request, outcome));
            observer.OnCompleted();
        }

        metrics.Pending.Dec();
    }

    /// <summary>The fit of a window that cannot be copied never ends, which keeps it from being due again.</summary>
    private FitRequest? TryCopy(SymbolWindow window)
    {
        try
        {
            return window.Request();
        }
        catch (Exception error)
        {
            metrics.Finished(Fail(window.Symbol, error), took: TimeSpan.Zero);
            return null;
        }
    }

    private FitOutcome RunAndReport(string symbol, FitRequest request)
    {
        var start = Stopwatch.GetTimestamp();
        var outcome = Run(symbol, request);
        metrics.Finished(outcome, Stopwatch.GetElapsedTime(start));

        if (outcome.Fit is { } fit)
        {
            LogFitted(logger, symbol, request.Returns.Length, fit.Version);
        }
        else
        {
            LogDeclined(logger, symbol, outcome.Code, outcome.Reason);
        }

        return outcome;
    }

    private FitOutcome Run(string symbol, FitRequest request)
    {
        try
        {
            return Refit.Run(request);
        }
        catch (Exception error)
        {
            return Fail(symbol, error);
        }
    }

    /// <summary>One symbol's failure must not stop the fits of the others.</summary>
    private FitOutcome Fail(string symbol, Exception error)
    {
        LogFailed(logger, error, symbol);
        return FitOutcome.Refuse(FitOutcome.Failed, "the fit failed unexpectedly. Recalibrate's log has the cause");
    }
}
