using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace RegimeMonitor.Recalibrate;

/// <summary>
/// Runs fits in the order in which they became due, on a fixed number of threads of their own. A symbol has one job at
/// most, which both bounds the queue and makes it fair.
/// </summary>
internal sealed partial class FitThreads : IDisposable
{
    // Fits give way to the polling threads, whose states are the more urgent.
    private const int Niceness = 10;

    private readonly BlockingCollection<Action> jobs = [];

    public FitThreads(int count)
    {
        for (var i = 0; i < count; i++)
        {
            // A fit must not keep the process from ending. An unfinished one is simply due again after a restart.
            var thread = new Thread(Work)
            {
                Name = "fit",
                IsBackground = true,
                Priority = ThreadPriority.Lowest,
            };
            thread.Start();
        }
    }

    public void Enqueue(Action job) => jobs.Add(job);

    public void Dispose() => jobs.CompleteAdding();

    [LibraryImport("libc", EntryPoint = "nice")]
    private static partial int AddNiceness(int increment);

    private void Work()
    {
        // The runtime ignores a thread's priority on Linux, where niceness belongs to the thread.
        if (OperatingSystem.IsLinux())
        {
            _ = AddNiceness(Niceness);
        }

        foreach (var job in jobs.GetConsumingEnumerable())
        {
            job();
        }
    }
}
