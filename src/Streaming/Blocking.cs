namespace RegimeMonitor.Streaming;

/// <summary>Waits for code that has a thread of its own, as the loops around Kafka's blocking clients do.</summary>
internal static class Blocking
{
    /// <exception cref="OperationCanceledException">The token was cancelled before the time was up.</exception>
    public static void Sleep(this CancellationToken cancel, TimeSpan time)
    {
        cancel.WaitHandle.WaitOne(time);
        cancel.ThrowIfCancellationRequested();
    }

    /// <summary>Waits for the task. Unlike <see cref="Task.Wait()"/>, it throws the task's own exception.</summary>
    public static void Join(this Task task) => task.GetAwaiter().GetResult();

    /// <summary>Waits for the task's result. If the task fails, it throws the task's own exception.</summary>
    public static T Join<T>(this Task<T> task) => task.GetAwaiter().GetResult();

    /// <summary>Waits for the task to succeed, fail or be cancelled, and throws nothing.</summary>
    public static void WaitForEnd(this Task task) => Task.WaitAny(task);

    /// <summary>Whether the task succeeds, fails or is cancelled in time. It throws nothing.</summary>
    public static bool EndsWithin(this Task task, TimeSpan time) => Task.WaitAny([task], time) >= 0;
}
