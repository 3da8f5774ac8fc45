namespace RegimeMonitor.Host.Service;

/// <summary>Runs long jobs side by side.</summary>
internal static class Together
{
    /// <summary>Runs until stopped. When one job ends, the others are stopped and awaited, and its failure is thrown.</summary>
    public static async Task RunAsync(IEnumerable<Func<CancellationToken, Task>> jobs, CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        await Task.WhenAll(
            jobs.Select(job =>
                Task.Run(
                    async () =>
                    {
                        try
                        {
                            await job(ending.Token);
                        }
                        catch (OperationCanceledException) when (ending.IsCancellationRequested)
                        {
                            // Asked to stop.
                        }
                        finally
                        {
                            await ending.CancelAsync();
                        }
                    },
                    CancellationToken.None
                )
            )
        );
    }

    /// <summary>For a job that blocks.</summary>
    public static Func<CancellationToken, Task> OnThread(Action<CancellationToken> job) =>
        stop =>
            Task.Factory.StartNew(
                () => job(stop),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );

    public static async Task UntilAsync(Func<bool> condition, CancellationToken stop)
    {
        while (!condition())
        {
            await Task.Delay(10, stop);
        }
    }

    public static async Task WhenCancelled(this CancellationToken stop) =>
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
