using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>Waits for a condition, so that no test has to guess how long something takes.</summary>
internal static class Eventually
{
    /// <summary>Far longer than anything takes on a busy machine. It only keeps a broken test from hanging.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>If the condition never holds, the failure shows its source text and the context.</summary>
    public static void True(
        Func<bool> condition,
        Func<string>? context = null,
        [CallerArgumentExpression(nameof(condition))] string text = ""
    )
    {
        var waited = Stopwatch.StartNew();
        while (!condition())
        {
            if (waited.Elapsed > Limit)
            {
                Assert.Fail($"Never true: {text}\n{context?.Invoke()}");
            }

            Thread.Sleep(PollInterval);
        }
    }
}
