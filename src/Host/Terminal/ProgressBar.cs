using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Shows on standard error how far long work has come.</summary>
internal static class ProgressBar
{
    /// <summary>Runs the work under a bar or, where there is no terminal, prints a line for each tenth.</summary>
    /// <param name="title">What the steps are.</param>
    /// <param name="steps">How many there will be.</param>
    /// <param name="work">Is given an action to call after each step, from any thread.</param>
    public static T Run<T>(string title, int steps, Func<Action, T> work)
    {
        if (Console.IsErrorRedirected)
        {
            return RunWithLines(title, steps, work);
        }

        return NewDisplay()
            .Start(display =>
            {
                var bar = display.AddTask(title, maxValue: steps);
                return work(() => bar.Increment(1));
            });
    }

    /// <summary>Runs the work under a bar or, where there is no terminal, in silence.</summary>
    /// <param name="title">What the steps are.</param>
    /// <param name="steps">How many there will be.</param>
    /// <param name="work">Is given an action to call with each number of steps done, or null if none is shown.</param>
    public static Task RunAsync(string title, int steps, Func<Action<double>?, Task> work)
    {
        if (Console.IsErrorRedirected)
        {
            return work(null);
        }

        return NewDisplay().StartAsync(display => work(display.AddTask(title, maxValue: steps).Increment));
    }

    private static Progress NewDisplay() => Screen.Error.Progress().AutoClear(enabled: true);

    private static T RunWithLines<T>(string title, int steps, Func<Action, T> work)
    {
        var finished = 0L;
        return work(Advance);

        void Advance()
        {
            var done = Interlocked.Increment(ref finished);
            if (TenthsIn(done) > TenthsIn(done - 1))
            {
                Console.Error.WriteLine($"{title}: {done} of {steps}");
            }
        }

        long TenthsIn(long done) => 10 * done / steps;
    }
}
