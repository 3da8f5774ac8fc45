namespace RegimeMonitor.Streaming;

/// <summary>Does something at intervals on a thread of its own, until it is disposed of.</summary>
internal sealed class Repeater : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Task work;

    public Repeater(TimeSpan interval, Action action) =>
        work = Task.Factory.StartNew(() => Run(interval, action), TaskCreationOptions.LongRunning);

    /// <summary>Waits for the turn that is under way. If the action has thrown, so does this.</summary>
    public void Dispose()
    {
        stop.Cancel();
        work.Join();
        stop.Dispose();
    }

    private void Run(TimeSpan interval, Action action)
    {
        while (!stop.Token.WaitHandle.WaitOne(interval))
        {
            action();
        }
    }
}
